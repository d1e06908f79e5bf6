/** Finds a line of one version of a text in another. Lines count from 1. */

/** How many lines on each side are compared to identify a line. */
const CONTEXT = 8;

export interface MappedLine {
  line: number;
  /** False when the line itself was changed or removed: `line` is then where it used to be. */
  intact: boolean;
}

export function mapLine(from: string, to: string, line: number): MappedLine {
  if (from === to) return { line, intact: true };
  const [old, fresh] = [from.split('\n'), to.split('\n')];
  const shorter = Math.min(old.length, fresh.length);
  let head = 0;
  while (head < shorter && old[head] === fresh[head]) head++;
  let tail = 0;
  while (tail < shorter - head && old.at(-1 - tail) === fresh.at(-1 - tail)) tail++;

  const at = line - 1;
  if (at < head) return { line, intact: true };
  if (at >= old.length - tail)
    return { line: Math.min(fresh.length, line + fresh.length - old.length), intact: true };

  // Within the part that differs, the same text with the most of the same neighbours wins.
  const same = (a: number, b: number): boolean =>
    old[a] !== undefined && old[a].trim() === fresh[b]?.trim();
  const agreeing = (candidate: number, step: 1 | -1): number => {
    let count = 0;
    while (count < CONTEXT && same(at + step * (count + 1), candidate + step * (count + 1)))
      count++;
    return count;
  };
  const end = fresh.length - tail;
  let best = { index: Math.min(at, Math.max(head, end - 1), fresh.length - 1), score: -Infinity };
  for (let index = head; index < end; index++) {
    if (!same(at, index)) continue;
    const score = agreeing(index, -1) + agreeing(index, 1) - Math.abs(index - at) / fresh.length;
    if (score > best.score) best = { index, score };
  }
  return { line: best.index + 1, intact: best.score > -Infinity };
}
