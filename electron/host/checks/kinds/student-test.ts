/** Runs the student's own programs, and measures how much memory each holds as it forks. */
import type { KernelEntry } from '../../../../emulator/kernel/kernel-entry.ts';
import { intArgument } from '../../../../emulator/kernel/system-calls.ts';
import type { HartView } from '../../../../emulator/view.ts';
import type { CheckKind, TestKernel } from '../test-kernel.ts';
import { abnormalEnd, failureOf } from '../failures.ts';
import type { OwnProgram } from '../own-programs.ts';
import { NEEDS_DEBUG_INFO, type Reason, type Verdict } from '../verdict.ts';
import type { Controls, Script } from '../harness/run.ts';

/**
 * "About two thirds", of the frames that the kernel hands out. It leaves room for a program that
 * takes its share of free memory or rounds down, and still could not be copied.
 */
const MIN_SHARE = 0.55;
/** Time to fill all of memory twice. A program that has not forked with its share by then will not. */
const INSTRUCTIONS_PER_BYTE = 20;
/** A program that waits for Enter gets it this often. */
const MAX_LINES = 50;

class ForkMeter implements Script {
  /** The most pages that a process held as it asked for a fork, and as it was granted one. */
  asked = -1;
  granted = -1;
  /** What the program that the shell started passed to `exit`. */
  status: number | undefined;
  private pid: number | undefined;
  private lines = 0;
  private readonly deadline: number;

  /** `enough` is in pages. */
  constructor(
    private readonly controls: Controls,
    private readonly enough: number,
  ) {
    const { machine, model, untilEnd } = controls;
    this.deadline = machine.instructions + machine.ram.length * INSTRUCTIONS_PER_BYTE;
    untilEnd(model.activity.entered.listen((entry, hart) => this.onEntry(entry, hart)));
  }

  onSlice(reading: boolean): void {
    const { machine, model, recorder, end } = this.controls;
    if (this.asked < this.enough && machine.instructions > this.deadline) end({ kind: 'stopped' });
    if (!reading) return;
    const first = this.pid ?? Infinity;
    const pids = model.processes.read().map(({ pid }) => pid);
    if (pids.includes(first)) {
      if (this.lines++ < MAX_LINES) recorder.input(Buffer.from('\n'));
      return;
    }
    // The large fork may be left to a child that runs on in the background.
    if (this.granted >= this.enough || !pids.some((pid) => pid > first)) end({ kind: 'done' });
  }

  private onEntry(entry: KernelEntry, hart: HartView): void {
    const { operation, process } = entry;
    if (operation === 'exec') this.pid ??= process.pid;
    if (operation === 'exit' && process.pid === this.pid) this.status = intArgument(hart, 0);
    if (operation !== 'fork' || this.pid === undefined) return;
    const { model } = this.controls;
    let pages = 0;
    for (const mappings of model.leavesOf(model.rootOn(hart)).values())
      for (const mapping of mappings) if (mapping !== 0) pages++;
    this.asked = Math.max(this.asked, pages);
    entry.onEnd((returned) => {
      if (returned && intArgument(returned, 0) > 0) this.granted = Math.max(this.granted, pages);
    });
  }
}

/** `pages` tells which of several failures came nearest. */
function tryProgram(
  kernel: TestKernel,
  { name: program, file }: OwnProgram,
): { verdict: Verdict; pages: number } {
  const { harness, boot, longRun: instructions } = kernel;
  const { total, managed } = harness.frames;
  const enough = managed * MIN_SHARE;
  const meters: ForkMeter[] = [];
  const script = (controls: Controls): Script =>
    meters[meters.push(new ForkMeter(controls, enough)) - 1];
  const run = kernel.type({ command: program, instructions, thorough: false, script });
  const { asked, granted, status } = meters[meters.length - 1];
  const location = { file, line: null };
  const fail = (reason: Reason): Verdict => ({ ...failureOf(run, reason), location });

  const judge = (): Verdict => {
    const aborted = abnormalEnd(run, [boot]);
    const isLarge = asked >= enough;
    if (aborted && (isLarge || run.ending.kind === 'stopped'))
      return { ...aborted, reason: [{ key: 'own-test-broke', program }, ...aborted.reason] };
    if (asked < 0) return fail({ key: 'own-test-never-forks', program });
    if (!isLarge) return fail({ key: 'own-test-too-small', program, pages: asked, total });
    if (granted < enough) return fail({ key: 'own-test-fork-failed', program });
    if (status !== 0) return fail({ key: 'own-test-unclean', program, status });
    const reason = [{ key: 'own-test-passed', program, pages: granted, total }] as const;
    return { status: 'pass', reason, location };
  };
  return { verdict: judge(), pages: asked >= enough ? asked : 0 };
}

export const studentTest: CheckKind<'student-test'> = (kernel) => {
  if (!kernel.seesProcesses) return NEEDS_DEBUG_INFO;
  const { candidates, unlisted } = kernel.tree.own;
  let nearest: ReturnType<typeof tryProgram> | undefined;
  for (const candidate of candidates) {
    const tried = tryProgram(kernel, candidate);
    if (tried.verdict.status === 'pass') return tried.verdict;
    if (!nearest || tried.pages > nearest.pages) nearest = tried;
  }
  if (nearest && (nearest.pages > 0 || unlisted === undefined)) return nearest.verdict;
  const location = unlisted === undefined ? null : { file: 'Makefile', line: null };
  return { status: 'fail', reason: [{ key: 'no-own-test', unlisted }], location };
};
