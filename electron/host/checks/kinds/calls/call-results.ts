/** The kinds that judge `getProcTick` and `sysinfo`, whatever calls their program makes. */
import { readFileSync } from 'node:fs';
import type { Blame } from '../../../../../emulator/kernel/blame.ts';
import type { Finding } from '../../../../../emulator/rules/findings.ts';
import { readKernel } from '../../../machine/boot.ts';
import { failureAt } from '../../failures.ts';
import { type CheckKind, TestKernel } from '../../test-kernel.ts';
import { NEEDS_DEBUG_INFO, PASSED, type Reason, type Verdict } from '../../verdict.ts';
import { addedCalls, unlessRenamed } from './added-calls.ts';
import { judgeAges } from './ages.ts';
import { judgeSystemInfo } from './system-info.ts';

/** A constant is right until the size of memory changes, so the kernel is tried with another size too. */
function withLessMemory(kernel: TestKernel, program: string): Verdict | undefined {
  const { resized, board } = kernel.tree;
  if (!resized) return undefined;
  const { ramBytes } = resized;
  const elf = readKernel(readFileSync(resized.kernel), 'kernel');
  const small = new TestKernel(elf, kernel.disk, { ...kernel.tree, board: { ...board, ramBytes } });
  if (small.boot.ending.kind !== 'done') return undefined;
  const { reason, location, causes } = judgeSystemInfo(small, program, 'totalram');
  if (reason[0].key !== 'wrong-info') return undefined;
  const told: Reason[] = [{ key: 'with-less-memory', megabytes: ramBytes / 2 ** 20 }, ...reason];
  // That run is of another kernel, so the debugger cannot open it.
  const retold = causes?.map((cause) => ({ ...cause, reason: told }));
  return { status: 'fail', reason: told, location, causes: retold };
}

export const callResults: CheckKind<'call-results'> = (kernel, { program, compares }) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const verdict =
    compares === 'age' || compares === 'unknown-pid'
      ? judgeAges(kernel, program, compares)
      : judgeSystemInfo(kernel, program, compares);
  if (verdict.status !== 'pass') return unlessRenamed(kernel, verdict);
  return (compares === 'totalram' ? withLessMemory(kernel, program) : undefined) ?? verdict;
};

/** Of the sanitizers' findings, these two can crash or stop a kernel. A stale number cannot. */
function isHarmful(finding: Finding, kernel: TestKernel): boolean {
  const handlers = addedCalls(kernel).map(({ name }) => `sys_${name}`);
  const isInCall = ({ backtrace }: Blame): boolean =>
    backtrace.some((frame) => handlers.includes(frame.function ?? ''));
  if (finding.kind === 'data-race')
    return /free_?list/i.test(finding.variable) && isInCall(finding.parties[0]);
  return finding.kind === 'lock-order' && finding.parties.some(isInCall);
}

export const callLocks: CheckKind<'call-locks'> = (kernel, { program }) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const run = kernel.run(program, { sanitize: true, harness: kernel.harness });
  const aborted = kernel.endOf(run);
  if (aborted) return unlessRenamed(kernel, aborted);
  const harm = run.findings.find((finding) => isHarmful(finding, kernel));
  if (harm) return failureAt(run, harm);
  const orders = run.findings.filter(({ kind }) => kind === 'lock-order');
  return { ...PASSED, advice: orders.map((finding) => ({ key: 'finding', finding })) };
};
