import type { MakeVariables } from '../../protocol/build.ts';
import type { FileQuery, SYMBOL_REQUESTS } from '../../protocol/symbols.ts';
import type { Handlers } from '../platform/connection.ts';
import type { TreeFiles } from '../workspace/tree-files.ts';
import { Clang } from './clang.ts';
import { CodeReader, type CodeTree } from './code-tree.ts';
import { completeAt } from './completion.ts';
import { hoverAt, signatureAt } from './describe.ts';
import { formatFile } from './format/format-file.ts';
import { liveErrors } from './live-errors.ts';
import { definitionsOf, listSymbols, referencesOf } from './navigation.ts';
import { Advisor } from './problems.ts';
import { renameAt } from './rename.ts';

/** `hints` is how many an exam allows for a finding, or undefined outside an exam. */
export function symbolHandlers(
  files: () => TreeFiles,
  hints: () => number | undefined,
  makeVariables: () => MakeVariables,
): Pick<Handlers, keyof typeof SYMBOL_REQUESTS> {
  const [reader, clang] = [new CodeReader(), new Clang(makeVariables)];
  const read = (query: Partial<FileQuery>): Promise<CodeTree> => reader.read(files(), query);
  const advisor = async (tree: CodeTree): Promise<Advisor> =>
    new Advisor(tree, await clang.build(tree), hints());

  return {
    'symbols.definition': async (query) => definitionsOf(await read(query), query),
    'symbols.references': async (query) => referencesOf(await read(query), query),
    'symbols.hover': async (query) => hoverAt(await read(query), query),
    'symbols.signature': async (query) => signatureAt(await read(query), query),
    'symbols.complete': async (query) => completeAt(await read(query), clang, query),
    'symbols.list': async (query) => listSymbols(await read(query), query.path),
    'symbols.rename': async (query) => renameAt(await read(query), query, query.name),
    'symbols.format': async (query) =>
      formatFile(files(), await read(query), query.path, query.lines),
    'symbols.problems': async (query) => {
      const tree = await read(query);
      const errors = await liveErrors(tree, clang, query.path);
      const problems = (await advisor(tree)).problemsOf(query.path, errors ?? []);
      return { problems, compiled: errors !== undefined };
    },
    'symbols.explain': async ({ diagnostics }) =>
      (await advisor(await read({}))).explainBuild(diagnostics),
  };
}
