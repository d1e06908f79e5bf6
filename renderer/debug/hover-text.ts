/** Text functions for hovers, which need no editor. */

/** The C expression that ends with the word from `start` to `end`: `p->trapframe` for `trapframe`. */
export function expressionAt(line: string, start: number, end: number): string {
  const owners = /(?:[A-Za-z_]\w*(?:\[[\w\s+-]+\])*(?:\.|->))*$/.exec(line.slice(0, start));
  return (owners?.[0] ?? '') + line.slice(start, end);
}

/** Markdown that shows text as it is: the fence is longer than any that the text could hold. */
export function literally(text: string): string {
  const longest = Math.max(2, ...(text.match(/[`~]+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}c\n${text}\n${fence}`;
}
