/** Runs the student's own programs, and measures how much memory each holds as it forks. */
import { USER } from '../../../emulator/cpu/architecture.ts';
import { A0 } from '../../../emulator/inspect/code-scan.ts';
import type { HartView } from '../../../emulator/view.ts';
import { NEEDS_DEBUG_INFO } from './asked-checks.ts';
import type { Check, Examination } from './examination.ts';
import { breakdownOf, failureOf } from './judging.ts';
import type { OwnProgram } from './own-programs.ts';
import type { Phrase, Verdict } from './reasons.ts';
import type { Controls, Script } from './rig.ts';
import { Call, callOf, rootOn } from './signals.ts';

/**
 * "About two thirds", of the frames that the kernel hands out. It leaves room for a program that
 * takes its share of free memory or rounds down, and still could not be copied.
 */
const LEAST_SHARE = 0.55;
/** A program that waits for Enter gets it this often. */
const MOST_LINES = 50;

class ForkMeter implements Script {
  /** The most pages that a process held as it asked for a fork, and as it was granted one. */
  asked = -1;
  granted = -1;
  /** What the program that the shell started passed to `exit`. */
  status: number | undefined;
  private pid: number | undefined;
  private readonly forking = new Map<number, number>();
  private lines = 0;

  constructor(private readonly controls: Controls) {
    const { machine, keep } = controls;
    keep(machine.onTrap((hart, trap) => this.onCall(hart, callOf(hart, trap))));
    keep(machine.onTrapReturn((hart) => this.onReturn(hart)));
  }

  onSlice(reading: boolean): void {
    const { auditor, recorder, end } = this.controls;
    if (!reading) return;
    const exists = auditor.kernel.processes?.read().some(({ pid }) => pid === this.pid);
    if (!exists) end({ kind: 'done' });
    else if (this.lines++ < MOST_LINES) recorder.input(Buffer.from('\n'));
  }

  private pidOn(hart: HartView): number {
    const { processes } = this.controls.auditor.kernel;
    return processes?.pidAt(processes.current(hart.id)) ?? 0;
  }

  private onCall(hart: HartView, call: number | undefined): void {
    if (call === Call.exec) this.pid ??= this.pidOn(hart);
    if (call === Call.exit && this.pidOn(hart) === this.pid)
      this.status = Number(BigInt.asIntN(32, hart.register(A0)));
    if (call !== Call.fork || this.pid === undefined) return;
    const { kernel } = this.controls.auditor;
    let pages = 0;
    for (const mappings of kernel.leavesOf(rootOn(hart, kernel.memory)).values())
      for (const mapping of mappings) if (mapping !== 0) pages++;
    this.asked = Math.max(this.asked, pages);
    if (pages > this.granted) this.forking.set(this.pidOn(hart), pages);
  }

  private onReturn(hart: HartView): void {
    if (this.forking.size === 0 || hart.privilege !== USER) return;
    const pages = this.forking.get(this.pidOn(hart));
    this.forking.delete(this.pidOn(hart));
    if (pages !== undefined && BigInt.asIntN(32, hart.register(A0)) > 0n)
      this.granted = Math.max(this.granted, pages);
  }
}

/** `pages` tells which of several failures came nearest. */
function tryProgram(
  examination: Examination,
  { name: program, file }: OwnProgram,
): { verdict: Verdict; pages: number } {
  const { rig, boot, longRun: instructions } = examination;
  const { total, managed } = rig.frames;
  const meters: ForkMeter[] = [];
  const script = (controls: Controls): Script => meters[meters.push(new ForkMeter(controls)) - 1];
  const run = rig.run({ command: program, instructions, thorough: false, script });
  const [{ asked, granted, status }] = meters;
  const place = { file, line: null };
  const fail = (reason: Phrase): Verdict => ({ ...failureOf(run, reason), place });

  const judge = (): Verdict => {
    const breakdown = breakdownOf(run, [boot]);
    const isLarge = asked >= managed * LEAST_SHARE;
    if (breakdown && (isLarge || run.ending.kind === 'stopped'))
      return { ...breakdown, reason: [{ key: 'own-test-broke', program }, ...breakdown.reason] };
    if (asked < 0) return fail({ key: 'own-test-never-forks', program });
    if (!isLarge) return fail({ key: 'own-test-too-small', program, pages: asked, total });
    if (granted < managed * LEAST_SHARE) return fail({ key: 'own-test-fork-failed', program });
    if (status !== 0) return fail({ key: 'own-test-unclean', program, status });
    const reason = [{ key: 'own-test-passed', program, pages: granted, total }] as const;
    return { status: 'pass', reason, place };
  };
  return { verdict: judge(), pages: asked >= managed * LEAST_SHARE ? asked : 0 };
}

export const checkOwnTest: Check = (examination) => {
  if (!examination.seesProcesses) return NEEDS_DEBUG_INFO;
  const { candidates, unlisted } = examination.dossier.own;
  let nearest: ReturnType<typeof tryProgram> | undefined;
  for (const candidate of candidates) {
    const tried = tryProgram(examination, candidate);
    if (tried.verdict.status === 'pass') return tried.verdict;
    if (!nearest || tried.pages > nearest.pages) nearest = tried;
  }
  if (nearest && (nearest.pages > 0 || unlisted === undefined)) return nearest.verdict;
  const place = unlisted === undefined ? null : { file: 'Makefile', line: null };
  return { status: 'fail', reason: [{ key: 'no-own-test', unlisted }], place };
};
