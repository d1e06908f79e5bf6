/** Splits a Perl script into tokens. */
import { type Budget, quoted, Unsupported } from '../core/errors.ts';
import { messages } from '../core/messages.ts';

export interface Token {
  /** A `template` is a string in which variables and escapes count; `words` is a `qw()` list. */
  readonly kind: 'name' | 'variable' | 'number' | 'text' | 'template' | 'words' | 'sign' | 'end';
  readonly text: string;
  readonly line: number;
}

const FORMS: [Token['kind'] | 'blank' | 'heredoc', RegExp][] = [
  ['blank', /[ \t\r]+|#[^\n]*|\n/y],
  ['heredoc', /<<(["']?)(\w+)\1/y],
  ['words', /qw\s*(?:\(([^)]*)\)|\{([^}]*)\}|\/([^/]*)\/)/y],
  ['name', /([A-Za-z_]\w*)/y],
  ['variable', /([$@]\w+)/y],
  ['number', /(0x[\da-fA-F]+|\d+)/y],
  ['sign', /(==|!=|<=|>=|&&|\|\||\+\+|[.+]=|[-+*.,;(){}[\]=<>!?:&])/y],
];

function closingQuote(source: string, open: number): number {
  let at = open + 1;
  while (at < source.length && source[at] !== source[open]) at += source[at] === '\\' ? 2 : 1;
  return at;
}

export function tokenize(source: string, file: string, budget: Budget): Token[] {
  const tokens: Token[] = [];
  let line = 1;
  /** Where to go on after this line, if here-documents follow it. */
  let resume: number | undefined;
  for (let at = 0; at < source.length;) {
    let end: number;
    budget.spend(32);
    if (`"'`.includes(source[at])) {
      end = closingQuote(source, at) + 1;
      if (end > source.length) throw new Unsupported(() => messages.endString, { file, line });
      const text = source.slice(at + 1, end - 1);
      if (source[at] === '"') tokens.push({ kind: 'template', text, line });
      else tokens.push({ kind: 'text', text: text.replace(/\\([\\'])/g, '$1'), line });
    } else {
      const form = FORMS.find(([, pattern]) => ((pattern.lastIndex = at), pattern.test(source)));
      const code = (): string => quoted(source.slice(at).split('\n', 1)[0]);
      const unsupported = (): Error =>
        new Unsupported(() => messages.runPerl(code()), { file, line });
      if (!form) throw unsupported();
      const [kind, pattern] = form;
      end = pattern.lastIndex;
      pattern.lastIndex = at;
      const groups = (pattern.exec(source) ?? []).slice(1);
      if (kind === 'heredoc') {
        const start = resume ?? source.indexOf('\n', at) + 1;
        const stop = `${source}\n`.indexOf(`\n${groups[1]}\n`, start - 1);
        budget.spend(source.length);
        if (start === 0 || stop < 0) throw unsupported();
        const text = source.slice(start, stop + 1);
        tokens.push({ kind: groups[0] === "'" ? 'text' : 'template', text, line });
        resume = stop + groups[1].length + 2;
      } else if (kind !== 'blank') {
        tokens.push({ kind, text: groups.join(''), line });
      } else if (source[at] === '\n' && resume !== undefined) {
        [end, resume] = [resume, undefined];
      }
    }
    line += source.slice(at, end).split('\n').length - 1;
    at = end;
  }
  return [...tokens, { kind: 'end', text: '', line }];
}
