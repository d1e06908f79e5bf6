import type { Diagnostic, MakeVariables } from '../../protocol/build.ts';
import { TreeFiles } from '../workspace/tree-files.ts';
import { Clang } from './clang.ts';
import { CodeReader } from './code-tree.ts';
import { Advisor } from './problems.ts';

/**
 * Moves the errors of a file that a build writes, such as `usys.S`, to their cause in the tree.
 * `hints` is as for `Advisor`. Their messages are translated each time that they are read.
 */
export async function inOwnFiles(
  diagnostics: readonly Diagnostic[],
  { root, make = [] }: { root: string; make?: MakeVariables },
  hints: () => Promise<number | undefined>,
): Promise<Diagnostic[]> {
  const isAssembly = ({ file }: Diagnostic): boolean => file?.endsWith('.S') ?? false;
  const assembly = diagnostics.filter((each) => each.severity === 'error' && isAssembly(each));
  if (assembly.length === 0) return [...diagnostics];
  const tree = await new CodeReader().read(new TreeFiles(root));
  const advisor = new Advisor(tree, await new Clang(() => make).build(tree), await hints());
  const moved = advisor.explainBuild(assembly).map(({ file, line, column, severity }, at) => ({
    ...{ file, line, column, severity },
    get message() {
      return advisor.explainBuild(assembly)[at].message;
    },
  }));
  return diagnostics.flatMap((each) =>
    each === assembly[0] ? moved : assembly.includes(each) ? [] : each,
  );
}
