/** Monaco's hovers take Markdown, and what comes from a tree or a guest must stay text in it. */

/** As code. The fence is longer than any that the text could hold. */
export function literally(text: string): string {
  const longest = Math.max(2, ...(text.match(/[`~]+/g) ?? []).map((run) => run.length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}c\n${text}\n${fence}`;
}

/** As prose, with its line breaks. */
export function plainText(text: string): string {
  return text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replace(/\n */g, '  \n');
}
