/** Indents the body of an `if`, `else`, `for` or `while` that has no braces. Monaco does the rest. */

const COMMENT_OR_LITERAL = /\/\/.*|\/\*.*?\*\/|"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
const BEFORE_CONDITION = /^\s*(\}\s*)?((else\s+)?if|for|while)\s*$/;
const ELSE = /^\s*(\}\s*)?else\b/;
/** After such a line, or an empty one, a new statement begins. */
const ENDS_STATEMENT = /(^|[;{}:]|\*\/|^\s*#.*)$/;

const indentOf = (line = ''): string => /^\s*/.exec(line)?.[0] ?? '';

/** The line on which a header such as `if (…)` begins, if one ends with line `last`. */
function headerEndingAt(code: readonly string[], last: number): number | undefined {
  if (/^\s*(\}\s*)?(else|do)$/.test(code[last] ?? '')) return last;
  if (!code[last]?.endsWith(')')) return undefined;
  let depth = 0;
  for (let line = last; line >= 0; line--) {
    const text = code[line] ?? '';
    for (let at = text.length - 1; at >= 0; at--) {
      if (text[at] === ')') depth++;
      if (text[at] === '(' && --depth === 0)
        return BEFORE_CONDITION.test(text.slice(0, at)) ? line : undefined;
    }
  }
  return undefined;
}

/** The outermost header whose body ends with the statement on line `last`. */
function headerAround(code: readonly string[], last: number): number | undefined {
  let first = last;
  while (
    first > 0 &&
    !ENDS_STATEMENT.test(code[first - 1] ?? '') &&
    headerEndingAt(code, first - 1) === undefined
  )
    first--;
  let header: number | undefined;
  for (
    let outer = headerEndingAt(code, first - 1);
    outer !== undefined;
    outer = headerEndingAt(code, first - 1)
  ) {
    const { length } = indentOf(code[outer]);
    const isItsIf = (line: string, at: number): boolean =>
      at <= outer && line !== '' && indentOf(line).length <= length && !ELSE.test(line);
    [header, first] = [outer, code.findLastIndex(isItsIf)];
  }
  return header;
}

/** The indentation of `line`, which follows `above`. Undefined if no such body decides it. */
export function bodyIndent(
  above: readonly string[],
  line: string,
  unit: string,
): string | undefined {
  const code = above.map((each) =>
    each.replace(COMMENT_OR_LITERAL, (found) => (found.startsWith('/') ? '' : '0')).trimEnd(),
  );
  const last = code.length - 1;
  if (/^\s*\}/.test(line)) return undefined;
  const header = headerEndingAt(code, last);
  if (header !== undefined) return indentOf(code[header]) + (/^\s*\{/.test(line) ? '' : unit);
  const ended = code[last]?.endsWith(';') ? headerAround(code, last) : undefined;
  return ended === undefined ? undefined : indentOf(code[ended]);
}
