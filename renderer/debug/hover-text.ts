/** The C expression that ends with the word from `start` to `end`: `p->trapframe` for `trapframe`. */
export function expressionAt(line: string, start: number, end: number): string {
  const owners = /(?:[A-Za-z_]\w*(?:\[[\w\s+-]+\])*(?:\.|->))*$/.exec(line.slice(0, start));
  return (owners?.[0] ?? '') + line.slice(start, end);
}
