/** Runs the student's own programs, and measures how much memory each holds as it forks. */
import type { KernelEntry } from '../../../../emulator/kernel/kernel-entry.ts';
import { argument, intArgument } from '../../../../emulator/kernel/system-calls.ts';
import { FRAME_BYTES, type HartView } from '../../../../emulator/view.ts';
import type { CheckKind, TestKernel } from '../test-kernel.ts';
import { causeAt, corrupts, isLoss } from '../causes.ts';
import { failureOf, findingIn } from '../failures.ts';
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
/** For how many slices the children of a finished program may run on. */
const MAX_WAITS = 500;

/** How a child of the large fork, or of one of its children, came to a bad end. */
interface FailedChild {
  readonly pid: number;
  /** Undefined if it was killed for a fault. */
  readonly status: number | undefined;
  /** It was killed, or printed something just before. Many tests end a child with -1 and mean nothing. */
  readonly isSure: boolean;
}

class ForkMeter implements Script {
  /** The most pages that a process held as it asked for a fork, and as it was granted one. */
  asked = -1;
  granted = -1;
  /** What the program that the shell started passed to `exit`. */
  status: number | undefined;
  readonly failedChildren: FailedChild[] = [];
  /** Whether some `wait` asked for a child's status. */
  readsStatus = false;
  private pid: number | undefined;
  /** By pid: how many pages `sbrk` has promised. A lazy kernel maps fewer. */
  private readonly promised = new Map<number, number>();
  /** The processes from this pid on came after the large fork. */
  private firstChild = Infinity;
  /** The processes whose last call wrote to the console. */
  private readonly printers = new Set<number>();
  private lines = 0;
  private waits = 0;
  private readonly deadline: number;

  /** `enough` is in pages. */
  constructor(
    private readonly controls: Controls,
    private readonly enough: number,
    private readonly shares: boolean,
  ) {
    const { machine, model, untilEnd } = controls;
    this.deadline = machine.instructions + machine.ram.length * INSTRUCTIONS_PER_BYTE;
    untilEnd(model.activity.entered.listen((entry, hart) => this.onEntry(entry, hart)));
    untilEnd(
      model.traps.systemCall.listen((hart, call) => {
        const pid = model.processes.pidOn(hart.id);
        if (call === 'write' && [1, 2].includes(intArgument(hart, 0))) this.printers.add(pid);
        else if (call !== 'exit') this.printers.delete(pid);
      }),
    );
    untilEnd(model.activity.onExit((hart) => this.onExit(hart)));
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
    const left = model.processes.read().filter(({ pid }) => pid > first);
    const isOver = this.granted >= this.enough && left.every(({ state }) => state === 'SLEEPING');
    if (isOver || left.length === 0 || (this.granted >= this.enough && this.waits++ > MAX_WAITS))
      end({ kind: 'done' });
  }

  private lastPid(): number {
    return this.controls.model.processes.read().at(-1)?.pid ?? 0;
  }

  private onExit(hart: HartView): void {
    const entry = this.controls.model.activity.entryOn(hart.id);
    if (!entry || entry.process.pid < this.firstChild) return;
    const { pid } = entry.process;
    const status = intArgument(hart, 0);
    if (entry.operation === 'fault')
      this.failedChildren.push({ pid, status: undefined, isSure: true });
    else if (entry.operation === 'exit' && status !== 0)
      this.failedChildren.push({ pid, status, isSure: this.printers.has(pid) });
  }

  private onEntry(entry: KernelEntry, hart: HartView): void {
    const { operation, process } = entry;
    if (operation === 'exec') this.pid ??= process.pid;
    if (operation === 'exit' && process.pid === this.pid) this.status = intArgument(hart, 0);
    if (operation === 'wait' && process.pid >= (this.pid ?? Infinity))
      this.readsStatus ||= argument(hart, 0) !== 0n;
    if (operation === 'sbrk') {
      const change = intArgument(hart, 0);
      entry.onEnd((returned) => {
        if (!returned || intArgument(returned, 0) === -1) return;
        this.promised.set(process.pid, (Number(argument(returned, 0)) + change) / FRAME_BYTES);
      });
    }
    if (operation !== 'fork' || this.pid === undefined) return;
    const { model } = this.controls;
    let pages = 0;
    for (const mappings of model.leavesOf(model.rootOn(hart)).values())
      for (const mapping of mappings) if (mapping !== 0) pages++;
    if (this.shares) pages = Math.max(pages, Math.floor(this.promised.get(process.pid) ?? 0));
    if (pages >= this.enough) this.firstChild = Math.min(this.firstChild, this.lastPid() + 1);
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
  const { harness, longRun: instructions } = kernel;
  const { total, managed } = harness.frames;
  const enough = managed * MIN_SHARE;
  const meters: ForkMeter[] = [];
  const script = (controls: Controls): Script =>
    meters[meters.push(new ForkMeter(controls, enough, kernel.shares)) - 1];
  const run = kernel.type({ command: program, instructions, thorough: false, script });
  const { asked, granted, status, failedChildren, readsStatus } = meters[meters.length - 1];
  const location = { file, line: null };
  const fail = (reason: Reason): Verdict =>
    failureOf(run, { ...location, function: 'main' }, reason);

  const refusal = (): Verdict | undefined =>
    run.unhandled && kernel.endOf({ ...run, ending: { kind: 'died' } });

  const judge = (): Verdict => {
    const aborted = kernel.endOf(run);
    const isLarge = asked >= enough;
    if (aborted?.status === 'inconclusive') return aborted;
    if (aborted && (isLarge || ['stopped', 'not-started'].includes(run.ending.kind)))
      return { ...aborted, reason: [{ key: 'own-test-broke', program }, ...aborted.reason] };
    // A program that is stopped on its way says nothing of how it was written.
    const stopper = !isLarge && status !== 0 && (findingIn([run], corrupts) ?? refusal());
    if (stopper) return { ...stopper, isIndirect: true };
    if (asked < 0) return fail({ key: 'own-test-never-forks', program });
    if (!isLarge) return fail({ key: 'own-test-too-small', program, pages: asked, total });
    if (granted < enough) {
      const failure = fail({ key: 'own-test-fork-failed', program });
      if (!kernel.shares) return { ...failure, causes: [kernel.noSharing] };
      const leak = findingIn([run, kernel.boot], isLoss);
      return leak ? { ...leak, isIndirect: true } : failure;
    }
    // A test that looks at its children's statuses may well expect some other than 0.
    const child = failedChildren.find(
      (each) => each.isSure && (!readsStatus || Math.abs(each.status ?? 0) === 1),
    );
    if (status !== 0 || child) {
      // A test that notices the kernel's mistake is a good test.
      const mistake = findingIn([run], (each) => corrupts(each) || isLoss(each)) ?? refusal();
      if (mistake) return { ...mistake, isIndirect: true };
    }
    if (status !== 0) return fail({ key: 'own-test-unclean', program, status });
    if (child) return fail({ key: 'own-test-child-failed', program, ...child });
    const advice = failedChildren
      .slice(0, 1)
      .map((each): Reason => ({ key: 'own-test-child-failed', program, ...each }));
    const reason = [{ key: 'own-test-passed', program, pages: granted, total }] as const;
    return { status: 'pass', reason, advice, location };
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
  const isNamedCow = (name: string): boolean => /cow/i.test(name);
  const prefersUnlisted =
    unlisted !== undefined &&
    isNamedCow(unlisted) &&
    !candidates.some(({ name }) => isNamedCow(name));
  if (nearest && (nearest.pages > 0 || !prefersUnlisted)) return nearest.verdict;
  const location = unlisted === undefined ? null : { file: 'Makefile', line: null };
  const cause = causeAt(location, { key: 'no-own-test', unlisted });
  return { status: 'fail', reason: cause.reason, location, causes: [cause] };
};
