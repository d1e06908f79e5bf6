/** Builds what the benchmark runs, all in one scratch folder. */
import esbuild from 'esbuild';
import { cpSync, existsSync } from 'node:fs';
import path from 'node:path';
import { buildTree } from '../../electron/host/toolchain/build-tree.ts';
import type { BuildProducts } from '../../electron/host/toolchain/core/types.ts';
import type { ToolchainChoice } from '../../electron/protocol/build.ts';
import { editFile } from '../support/edit-tree.ts';
import { CHECKOUT } from '../support/scratch.ts';

const HERE = path.join(CHECKOUT, 'tests', 'bench');

/** Builds a copy of a tree, or of our solution, with the workloads added as the program `bench`. */
export async function buildGuest(
  scratch: string,
  tree: string | undefined,
  toolchain: ToolchainChoice,
): Promise<BuildProducts> {
  if (tree !== undefined && !existsSync(path.join(tree, 'Makefile')))
    throw new Error(`${tree} is not an xv6 tree: it has no Makefile.`);
  const root = path.join(scratch, 'xv6');
  const layers = tree
    ? [tree]
    : ['starter', 'assignments/cow/solution'].map((name) => path.join(CHECKOUT, 'xv6', name));
  for (const layer of layers)
    cpSync(layer, root, { recursive: true, filter: (file) => path.basename(file) !== '.git' });
  cpSync(path.join(HERE, 'bench.c'), path.join(root, 'user', 'bench.c'));
  editFile(root, 'Makefile', /^UPROGS\s*:?=/m, '$& user/_bench ');
  const { products, diagnostics } = await buildTree({ root, toolchain });
  if (products && 'bench' in products.programs) return products;
  const errors = diagnostics.map(({ file, line, message }) => `${file}:${line}: ${message}`);
  throw new Error(`The tree does not build with the workloads:\n${errors.join('\n')}`);
}

/** Bundles the emulator as the product does: `tsx` would add a cost to every closure. */
export async function bundleTrial(scratch: string): Promise<string> {
  const outfile = path.join(scratch, 'trial.mjs');
  await esbuild.build({
    entryPoints: [path.join(HERE, 'trial.ts')],
    outfile,
    bundle: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
  });
  return outfile;
}
