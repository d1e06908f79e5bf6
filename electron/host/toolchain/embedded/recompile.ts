/** Compiles a unit again by way of its LLVM IR, which is edited in between. */
import type { LazyText } from '../../platform/language.ts';
import path from 'node:path';
import type { ToolResult } from '../core/run-tool.ts';
import {
  pureFunctions,
  withConstantStoresKept,
  withFunctionsExported,
  withLoopsKept,
  withRegisterMoves,
  withRegistersHeld,
} from './llvm-ir.ts';
import type { BuildSandbox } from './sandbox.ts';

interface Changes {
  /** Those that hold global register variables. */
  readonly registers: readonly number[];
  readonly keepLoops: boolean;
  /** Keeps even the calls to a function that has no effect. */
  readonly keepCalls: boolean;
}

/** Clang never allocates zero, sp, gp, tp or s0, and refuses to compile with some of them fixed. */
const NEVER_ALLOCATED = [0, 2, 3, 4, 8];

/** `options` are the driver's, with which the unit has compiled once. */
export async function recompile(
  unit: string,
  object: string,
  options: readonly string[],
  { registers, keepLoops, keepCalls }: Changes,
  sandbox: BuildSandbox,
  subject: LazyText,
): Promise<ToolResult> {
  const folder = path.posix.dirname(unit);
  const fixed = registers.filter((number) => !NEVER_ALLOCATED.includes(number));
  const run = (...args: string[]): Promise<ToolResult> =>
    sandbox.run([...options, ...fixed.map((n) => `-ffixed-x${n}`), ...args], folder, subject);
  const [input, output] = [`${folder}/in.ll`, `${folder}/out.ll`];
  const emitIr = ['-S', '-emit-llvm', '-o', output];
  const emitted = async (): Promise<string> => String(await sandbox.read(output, subject));

  const frontEnd = await run(...emitIr, '-Xclang', '-disable-llvm-passes', unit);
  if (frontEnd.status !== 0) return frontEnd;
  let ir = withRegisterMoves(withRegistersHeld(withConstantStoresKept(await emitted())));
  if (keepLoops) {
    await sandbox.write(input, withFunctionsExported(ir));
    const isKnown = !keepCalls && (await run(...emitIr, '-x', 'ir', input)).status === 0;
    ir = withLoopsKept(ir, pureFunctions(isKnown ? await emitted() : ''));
  }
  await sandbox.write(input, ir);
  return run('-x', 'ir', input, '-o', object);
}
