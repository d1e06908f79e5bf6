/**
 * Times builds of the starter, each full one with an empty cache:
 *
 *   npx tsx tests/electron/host/toolchain/measure-builds.ts [embedded|container|host]...
 */
import { appendFileSync, cpSync, mkdtempSync, rmSync } from 'node:fs';
import { cpus, loadavg, tmpdir } from 'node:os';
import path from 'node:path';
import { buildTree } from '../../../../electron/host/toolchain/build-tree.ts';
import { ToolchainName } from '../../../../electron/protocol/build.ts';
import { CHECKOUT } from '../../../support/scratch.ts';

const ROUNDS = 5;

async function round(toolchain: ToolchainName): Promise<Record<string, number>> {
  const folder = mkdtempSync(path.join(tmpdir(), 'xv6lab-measure-'));
  const root = path.join(folder, 'xv6');
  process.env.XV6LAB_HOME = process.env.XV6LAB_BUILD_STORE = path.join(folder, 'home');
  const secondsAfterEditing = async (file?: string) => {
    if (file) appendFileSync(path.join(root, file), 'int measured;\n');
    const { ok, seconds, diagnostics } = await buildTree({ root, toolchain });
    if (!ok) throw new Error(`The build failed: ${JSON.stringify(diagnostics)}`);
    return seconds;
  };
  try {
    cpSync(path.join(CHECKOUT, 'xv6', 'starter'), root, { recursive: true });
    return {
      full: await secondsAfterEditing(),
      'kernel/vm.c': await secondsAfterEditing('kernel/vm.c'),
      'user/cat.c': await secondsAfterEditing('user/cat.c'),
      unchanged: await secondsAfterEditing(),
    };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

const named = ToolchainName.array().parse(process.argv.slice(2));
const table: Record<string, Record<string, string>> = {};
console.log(`${cpus().length} × ${cpus()[0].model}, load ${loadavg()[0].toFixed(1)}`);
for (const toolchain of named.length > 0 ? named : (['embedded'] as const)) {
  const rounds: Record<string, number>[] = [];
  while (rounds.length < ROUNDS) rounds.push(await round(toolchain));
  const median = (name: string) =>
    rounds.map((times) => times[name]).sort((a, b) => a - b)[ROUNDS >> 1];
  table[toolchain] = Object.fromEntries(
    Object.keys(rounds[0]).map((name) => [name, `${median(name).toFixed(2)} s`]),
  );
}
console.table(table);
