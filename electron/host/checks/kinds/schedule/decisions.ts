/** Finds the line at which a kernel chose a process, or decided what a tick does. */
import type { StackFrame } from '../../../../../emulator/inspect/backtrace.ts';
import { SP } from '../../../../../emulator/inspect/code-scan.ts';
import type { Run } from '../../harness/run.ts';
import { isAuthor, type TracedStep } from '../../harness/value-trace.ts';
import type { TestKernel } from '../../test-kernel.ts';
import type { Reason, SourceLine, Verdict } from '../../verdict.ts';
import { failureWith, traceOf } from '../calls/answers.ts';
import type { Violation } from './schedule-watch.ts';

/** Enough for a few searches of the table, or for all that a tick does. */
const MAX_STEPS = 100_000;
const TRAP_HANDLER = /^(usertrap|kerneltrap)$/;
/** With one of these, the handler has made up its mind. */
const CONCLUDES = /^(yield|sched|usertrapret|prepare_return|userret|kernelvec)$/;

interface Decision {
  readonly location: SourceLine | null | undefined;
  readonly more?: Reason;
}

/** The code that made the pointer that the hart then stored as its process. */
function choice(kernel: TestKernel, run: Run, { hart, from, to }: Violation): Decision {
  const trace = traceOf(kernel, run, Math.max(from, to - MAX_STEPS), to);
  const origin = trace.inMemory(trace.model.layout.processes?.current[hart] ?? 0);
  const [made, test] = [trace.authorOf(origin?.computed), trace.authorOf(origin?.picked)];
  const location = test?.function === made?.function ? test : made;
  return { location: location ?? trace.authorOf(origin?.stored) ?? kernel.lookIn(['scheduler']) };
}

/** The trap handler's last test after it had served the clock, or the function that it asked. */
function tick(kernel: TestKernel, run: Run, { hart, from, to }: Violation): Decision {
  const trace = traceOf(kernel, run, from, Math.min(to, from + MAX_STEPS));
  const isIn = (pattern: RegExp) => (step: TracedStep) =>
    trace.framesAt(step.pc).some((frame) => pattern.test(frame.function ?? ''));
  const own = trace.steps.filter((step) => step.hart === hart);
  const served = own.slice(own.findIndex(isIn(/^devintr$/)));
  const end = served.findIndex(isIn(CONCLUDES));
  const handling = served.slice(0, end < 0 ? undefined : end);
  const after = handling.slice(handling.findLastIndex(isIn(/^devintr$/)) + 1);
  const tests = after.filter(
    ({ instruction: { meaning, rs1 } }) => /^(branch|load)$/.test(meaning.kind) && rs1 !== SP,
  );

  const inHandler = after.filter(isIn(TRAP_HANDLER));
  const last = inHandler.findLast(({ instruction }) => instruction.meaning.kind === 'branch');
  const handler = trace.framesAt(last?.pc).find((each) => TRAP_HANDLER.test(each.function ?? ''));
  const isAsked = (frame: StackFrame): boolean =>
    isAuthor(frame) && !/^(killed|kerneltrap)$/.test(frame.function ?? '');
  const linesOf = (steps: TracedStep[]): StackFrame[] =>
    steps.flatMap(({ pc }) => trace.framesAt(pc).findLast(isAsked) ?? []);
  const entry = linesOf(after).at(0);
  const asked = linesOf(tests).find((each) => each.function === entry?.function) ?? entry;
  if (!asked || !handler) return { location: handler ?? kernel.lookIn(['usertrap']) };
  return { location: asked, more: { key: 'asked-by', location: handler } };
}

/** The line that last looked at the state of a process that an idle hart left waiting. */
function skipper(
  kernel: TestKernel,
  run: Run,
  { hart, from, to, skipped }: Violation,
): SourceLine | undefined {
  if (skipped === undefined) return undefined;
  const trace = traceOf(kernel, run, from, to);
  const state = skipped + (trace.model.layout.processes?.state?.offsets[0] ?? 0);
  const own = trace.steps.filter((step) => step.hart === hart);
  const tickEnd = own.findLastIndex(({ instruction }) => instruction.name === 'sret');
  return trace.authorOf(own.slice(tickEnd + 1).findLast(({ address }) => address === state)?.pc);
}

export function failureFor(kernel: TestKernel, run: Run, violation: Violation): Verdict {
  const { decision, reason, hart, to } = violation;
  const { location, more }: Decision =
    typeof decision === 'string'
      ? { choice, tick }[decision](kernel, run, violation)
      : { location: skipper(kernel, run, violation) ?? decision.source };
  return failureWith(run, to, hart, location, reason, ...(more ? [more] : []));
}
