/** What the auditor is told about a tree: which code is the student's, and which programs are left out. */
import type { ChangedCode, TreeFacts } from '../../../emulator/rules/rule.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { tokenize } from '../symbols/tokens.ts';
import { readBase } from '../workspace/base.ts';
import type { FileSet } from '../workspace/sources.ts';
import { readStarter } from '../workspace/templates.ts';
import { readText } from './build-files.ts';

/** `sources` is the tree's code by path, and `built` the programs that its Makefile asks for. */
export async function readTreeFacts(
  root: string,
  sources: ReadonlyMap<string, string>,
  built: readonly string[],
): Promise<TreeFacts> {
  const [base, makefile] = await Promise.all([baseFiles(root), readText(root, 'Makefile')]);
  const programs = [...sources].flatMap(([file, text]) => {
    const name = /^user\/([^/]+)\.c$/.exec(file)?.[1];
    return name && /\bmain\s*\(/.test(text) && !built.includes(name) ? [name] : [];
  });
  const line = (makefile ?? '').split('\n').findIndex((each) => /^\s*UPROGS\b/.test(each)) + 1;
  return { changed: changedIn(sources, base), unlisted: { programs, line: Math.max(1, line) } };
}

/** The student's own lines in each C file. */
export function changedIn(
  sources: Iterable<readonly [file: string, text: string]>,
  base: FileSet,
): Record<string, ChangedCode> {
  const changed: Record<string, ChangedCode> = {};
  for (const [file, text] of sources) {
    const old = base.get(file);
    const before = (old && decodeText(old)?.text) ?? '';
    if (file.endsWith('.c') && text !== before) changed[file] = changedCode(before, text);
  }
  return changed;
}

/** The base only orders the lines of a finding, so a missing or damaged one must not stop a run. */
async function baseFiles(root: string): Promise<FileSet> {
  const base = await readBase(root).catch(() => undefined);
  return base?.files ?? readStarter();
}

/** A line is changed if it never follows the line before it in the base. That shows removals too. */
export function changedCode(before: string, after: string): ChangedCode {
  const pairsOf = (text: string): [line: number, pair: string][] => {
    const lines = new Map<number, string>();
    for (const token of tokenize(text))
      lines.set(token.line, (lines.get(token.line) ?? '') + token.text);
    return [...lines].map(([line, code], index, all) => [line, `${all[index - 1]?.[1]}\n${code}`]);
  };
  const known = new Set(pairsOf(before).map(([, pair]) => pair));
  const lines = pairsOf(after).flatMap(([line, pair]) => (known.has(pair) ? [] : line));

  const functions: [number, number][] = [];
  let [depth, first] = [0, 0];
  for (const { text, line, directive } of tokenize(after)) {
    if (directive !== 0) continue;
    if (text === '{' && depth++ === 0) first = line;
    // A function's own first line is changed whenever something is put in before it.
    if (text === '}' && --depth === 0 && lines.some((each) => each > first && each <= line))
      functions.push([first - 1, line]);
  }
  return { lines, functions };
}
