/** Clang's errors and warnings for a file as it is being typed, with the fixes that Clang suggests. */
import { diffChars } from 'diff';
import type { Fix, Problem, TextEdit } from '../../protocol/symbols.ts';
import { parseDiagnostics } from '../toolchain/core/diagnostics.ts';
import type { Clang } from './clang.ts';
import type { CodeTree } from './code-tree.ts';
import { editAt, replaceToken } from './edits.ts';
import { messages } from './messages.ts';

/** Clang prints its fixes only along with the quoted source. */
const OPTIONS = ['-fcaret-diagnostics', '-fdiagnostics-parseable-fixits', '-ferror-limit=50'];
const FIX_IT = /^fix-it:"(.*)":\{(\d+):(\d+)-(\d+):(\d+)\}:"(.*)"$/;
const QUOTED_SOURCE = /^[ \d]+\|/;
const MAX_PROBLEMS = 200;
/** Letters added and removed. One wrong letter, or two swapped ones, count as two. */
const MAX_MISSPELLING = 2;

/** Undefined for one that is not a plain change within a line of `file`. */
function editOf(tree: CodeTree, file: string, match: RegExpExecArray): TextEdit | undefined {
  const [, name, first, start, last, end, text] = match;
  const line = Number(first);
  if (first !== last || /\\/.test(text) || !name.replaceAll('\\\\', '/').endsWith(file))
    return undefined;
  // Clang counts bytes.
  const bytes = Buffer.from(tree.file(file).lines[line - 1] ?? '');
  const [from, to] = [start, end].map((each) => bytes.toString('utf8', 0, Number(each) - 1).length);
  return editAt(tree, file, { line, column: from + 1 }, to - from, text);
}

function titleOf(edits: readonly TextEdit[]): string {
  const [{ lineText, column, length, text }] = edits;
  const old = lineText.slice(column - 1, column - 1 + length);
  if (!old) return messages.insert(edits.map((edit) => edit.text.trim()).join(' … '));
  return text ? messages.change(old, text) : messages.remove(old);
}

/** Clang suggests no other name for a misspelt member. */
function memberFixes(tree: CodeTree, { file, line, message }: Problem): TextEdit[][] {
  const name = /^no member named '(\w+)'/.exec(message)?.[1];
  if (!name || !file) return [];
  const { tokens } = tree.file(file);
  const index = tokens.findIndex(
    (token, at) =>
      token.line === line && token.text === name && /^(\.|->)$/.test(tokens[at - 1]?.text),
  );
  if (index < 0) return [];
  const distanceTo = (member: string): number =>
    diffChars(name, member, { ignoreCase: true })
      .filter(({ added, removed }) => added || removed)
      .reduce((sum, { count }) => sum + count, 0);
  return tree.resolver
    .membersAt(file, index)
    .filter((member) => member !== name && distanceTo(member) <= MAX_MISSPELLING)
    .sort((a, b) => distanceTo(a) - distanceTo(b))
    .map((member) => [replaceToken(tree, file, tokens[index], member)]);
}

/** Undefined if Clang could not be asked, or lacks a header that only a build would make. */
export async function liveErrors(
  tree: CodeTree,
  clang: Clang,
  file: string,
): Promise<Problem[] | undefined> {
  const answer = await clang.ask(`errors ${file}`, tree, file, OPTIONS);
  if (!answer) return undefined;
  const found: { problem: Problem; fixes: (TextEdit | undefined)[][] }[] = [];
  for (const line of answer.output.split(/\r?\n/)) {
    if (QUOTED_SOURCE.test(line)) continue;
    const last = found.at(-1);
    const fixIt = FIX_IT.exec(line);
    if (fixIt && last?.problem.file)
      last.fixes.at(-1)?.push(editOf(tree, last.problem.file, fixIt));
    if (fixIt) continue;
    for (const problem of parseDiagnostics(line, answer.files)) {
      if (problem.severity !== 'note') found.push({ problem, fixes: [[]] });
      else if (last) {
        last.fixes.push([]);
        // A missing brace is noticed only after the file has ended, and its note says which it is.
        const { severity, message } = last.problem;
        if (last.problem.file === null) last.problem = { ...problem, severity, message };
      }
    }
  }
  const lastLine = Math.max(
    1,
    tree.file(file).lines.findLastIndex((line) => line.trim() !== '') + 1,
  );
  for (const each of found) {
    if (each.problem.file === null && file.endsWith('.c'))
      each.problem = { ...each.problem, file, line: lastLine, column: null };
  }

  const { generated } = await clang.build(tree);
  const missing = /'(.*)' file not found/.exec(answer.output)?.[1];
  if (missing && generated.some((name) => `/${name}`.endsWith(`/${missing}`))) return undefined;
  // A header is compiled within some file, whose own errors are not the header's.
  const isRelevant = ({ file: where }: Problem): boolean =>
    where === file ||
    (file.endsWith('.c') && where !== null && tree.resolver.closureOf(file).has(where));
  return found
    .filter(({ problem }) => isRelevant(problem))
    .slice(0, MAX_PROBLEMS)
    .map(({ problem, fixes }) => ({
      ...problem,
      fixes: (fixes.flat().length > 0 ? fixes : memberFixes(tree, problem))
        .filter((edits): edits is TextEdit[] => edits.length > 0 && !edits.includes(undefined))
        .map((edits): Fix => ({ title: titleOf(edits), edits })),
    }));
}
