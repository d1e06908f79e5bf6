/** Expands the macros of the sources that a machine was built from. */
import { DebugError } from './debug-error.ts';

const TOKEN = /'(?:\\.[^']*|[^'\\])'|[$\w]+|->|<<|>>|[<>=!]=|&&|\|\||##|\S/g;
const COMMENT_OR_STRING = /\/\/.*|\/\*[^]*?\*\/|("(?:\\.|[^"\\\n])*"|'(?:\\.|[^'\\\n])')/g;
const DEFINE = /^[ \t]*#[ \t]*define[ \t]+(\w+)(?:\(([^)\n]*)\))?(.*)$/gm;
/** Macros that each use another twice double in size at every level. */
const MAX_WORK = 50_000;
const MAX_DEPTH = 100;

interface Macro {
  readonly file: string;
  readonly parameters: readonly string[] | undefined;
  readonly body: readonly string[];
}

export function tokensOf(text: string): string[] {
  return text.match(TOKEN) ?? [];
}

const folderOf = (file: string): string => file.slice(0, file.lastIndexOf('/') + 1);

export class Macros {
  private known: Map<string, Macro[]> | undefined;

  /** `sources` is the text of each file, by its path in the tree. */
  constructor(private readonly sources: ReadonlyMap<string, string> = new Map()) {}

  /** As the tokens would be read in `file`. A name for which `isVariable` holds is left alone. */
  expand(
    tokens: readonly string[],
    file: string | null,
    isVariable: (name: string) => boolean,
  ): string[] {
    let work = 0;
    const expand = (input: readonly string[], active: readonly string[], depth = 0): string[] => {
      if ((work += input.length) > MAX_WORK || depth > MAX_DEPTH)
        throw new DebugError({ code: 'macroTooLarge' });
      const output: string[] = [];
      for (let at = 0; at < input.length; at++) {
        const name = input[at];
        const isMember = at > 0 && (input[at - 1] === '.' || input[at - 1] === '->');
        const macro = isMember || active.includes(name) ? undefined : this.find(name, file ?? '');
        const { parameters = [] } = macro ?? {};
        if (!macro || (macro.parameters ? input[at + 1] !== '(' : isVariable(name))) {
          output.push(name);
          continue;
        }
        const { values, end } = macro.parameters ? argumentsAt(input, at + 1) : NO_ARGUMENTS;
        if (values.length !== parameters.length)
          throw new DebugError({ code: 'macroArguments', name, count: parameters.length });
        const body = substituted(macro, values, (value) => expand(value, active, depth + 1));
        output.push(...expand(body, [...active, name], depth + 1));
        at = Math.max(at, end);
      }
      return output;
    };
    return expand(tokens, []);
  }

  /** The flags of the build are not known, so no `#if` can be followed. */
  private find(name: string, file: string): Macro | undefined {
    const all = this.definitions.get(name) ?? [];
    const inHeaders = all.filter((each) => each.file.endsWith('.h'));
    const nearest = [
      all.filter((each) => each.file === file),
      inHeaders.filter((each) => folderOf(each.file) === folderOf(file)),
      inHeaders,
    ].find(({ length }) => length > 0);
    if (new Set(nearest?.map(({ parameters, body }) => `${parameters}:${body}`)).size > 1)
      throw new DebugError({ code: 'macroAmbiguous', name });
    return nearest?.[0];
  }

  private get definitions(): Map<string, Macro[]> {
    if (this.known) return this.known;
    const known = new Map<string, Macro[]>();
    for (const [file, text] of this.sources) {
      const code = text.replace(/\\\r?\n/g, '').replace(COMMENT_OR_STRING, '$1 ');
      for (const match of code.matchAll(DEFINE)) {
        const [, name, , body] = match;
        const list: string | undefined = match.at(2);
        const parameters = list === undefined ? undefined : (list.match(/\w+/g) ?? []);
        known.set(name, [...(known.get(name) ?? []), { file, parameters, body: tokensOf(body) }]);
      }
    }
    return (this.known = known);
  }
}

const NO_ARGUMENTS = { values: [], end: 0 };

/** The arguments after the bracket at `open`, and the index of the bracket that closes them. */
function argumentsAt(tokens: readonly string[], open: number): { values: string[][]; end: number } {
  const values: string[][] = [[]];
  for (let end = open + 1, depth = 0; end < tokens.length; end++) {
    const token = tokens[end];
    if (depth === 0 && token === ')') return { values: end === open + 1 ? [] : values, end };
    if (token === '(' || token === ')') depth += token === '(' ? 1 : -1;
    if (depth === 0 && token === ',') values.push([]);
    else values[values.length - 1].push(token);
  }
  throw new DebugError({ code: 'missing', token: ')' });
}

function substituted(
  { parameters = [], body }: Macro,
  values: readonly string[][],
  expand: (value: string[]) => string[],
): string[] {
  const output: string[] = [];
  body.forEach((token, at) => {
    if (token === '##') return;
    const index = parameters.indexOf(token);
    const joins = body[at - 1] === '##';
    const value = index < 0 ? [token] : values[index];
    const [first = '', ...rest] =
      index < 0 || joins || body[at + 1] === '##' ? value : expand(value);
    output.push(...[(joins ? (output.pop() ?? '') : '') + first, ...rest].filter(Boolean));
  });
  return output;
}
