/** What one file declares and which names it uses. */
import { CParser, type Declaration } from './c-parser.ts';
import { type Token, tokenize } from './tokens.ts';

export interface Outline {
  /** Comments are left out. */
  readonly tokens: readonly Token[];
  readonly declarations: readonly Declaration[];
  readonly includes: readonly { readonly line: number; readonly name: string }[];
}

export const INDEXED_FILE = /\.([chs]|ld|pl)$/i;

export function outlineOf(path: string, text: string): Outline {
  const isC = /\.[ch]$/i.test(path);
  // In the other languages, a `#` that begins no directive begins a comment.
  const code = isC ? text : text.replace(/#(?!\s*(include|define|ifn?def|if|else|endif)\b).*/g, '');
  const tokens = path.endsWith('.pl') ? stubNames(code) : tokenize(code);
  const body = tokens.filter(({ directive }) => directive === 0);
  const declarations = isC ? new CParser(path, body).declarations() : linkerNames(path, body);
  const includes = [...text.matchAll(/^[ \t]*#[ \t]*include[ \t]*["<]([^">\n]+)/gm)].map(
    ({ 1: name, index }) => ({ name, line: text.slice(0, index).split('\n').length }),
  );
  return { tokens, declarations: [...macrosIn(tokens), ...declarations], includes };
}

function macrosIn(tokens: readonly Token[]): Declaration[] {
  const declarations: Declaration[] = [];
  tokens.forEach((name, index) => {
    const { directive } = name;
    const isDefined =
      index >= 2 && tokens[index - 2].text === '#' && tokens[index - 1].text === 'define';
    if (directive === 0 || !isDefined || name.kind !== 'name') return;
    let last = index;
    while (tokens.at(last + 1)?.directive === directive) last++;
    const spelling = (): Token[] => tokens.slice(index - 2, last + 1);
    declarations.push({
      name,
      kind: 'macro',
      spelling,
      space: 'ordinary',
      defines: true,
      reach: 'file',
    });

    const next = tokens.at(index + 1);
    if (next?.text !== '(' || next.column !== name.column + name.text.length) return;
    const block = { start: next, end: tokens[last] };
    for (let at = index + 2; at < last && tokens[at].text !== ')'; at++) {
      const name = tokens[at];
      if (name.kind === 'name')
        declarations.push({
          name,
          kind: 'variable',
          space: 'ordinary',
          defines: true,
          reach: 'block',
          block,
        });
    }
  });
  return declarations;
}

/** The labels of assembly, the symbols that a linker script sets, and the stubs of `usys.pl`. */
function linkerNames(path: string, tokens: readonly Token[]): Declaration[] {
  const follower = /\.s$/i.test(path) ? ':' : '=';
  return tokens
    .filter(
      ({ kind }, index) =>
        kind === 'name' && (path.endsWith('.pl') || tokens.at(index + 1)?.text === follower),
    )
    .map((name) => ({ name, kind: 'label', space: 'ordinary', defines: true, reach: 'program' }));
}

/** Each `entry("name")` makes the function through which user programs make that system call. */
function stubNames(text: string): Token[] {
  return text.split('\n').flatMap((source, index) => {
    const [, before, name] = /^(\s*entry\s*\(\s*["'])(\w+)/.exec(source) ?? [];
    if (!name) return [];
    return { kind: 'name', text: name, line: index + 1, column: before.length + 1, directive: 0 };
  });
}
