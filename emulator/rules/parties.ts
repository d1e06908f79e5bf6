/** Makes the sides of a bug from harts, from sleeping threads and from moments in the past. */

import { type StackFrame, threadOf } from '../inspect/backtrace.ts';
import { isOwnCode } from '../kernel/blame.ts';
import type { KernelModel } from '../kernel/model.ts';
import type { Coroutine, Moment, Past } from '../kernel/past.ts';
import type { ProcessRecord } from '../kernel/process-table.ts';
import type { HartView } from '../view.ts';
import type { Party, Role } from './bug-facts.ts';
import type { AuditOptions } from './rule.ts';

/** Services of the stock kernel, which mostly fail for what their caller did. */
const SERVICES = new RegExp(
  `^(${[
    'k(alloc(_zeroed)?|free)|uvm(create|alloc|dealloc|unmap|free|clear)|kvmmap|map_directly',
    'freewalk|proc_freepagetable|(either_)?copy(in|out|instr)|arg(raw|int|addr|str)|fetch(addr|str)',
    'b(get|read|write|relse|alloc|free|zero|map)|log_write|(begin|end)_op|virtio_disk_rw',
    'i(get|alloc|dup|lock|unlock|put|unlockput|update|trunc)|(read|write|stat)i|name(i|x|iparent)',
    'dir(lookup|link)|find_entry|file(dup|close)|sleep|sched|yield|wakeup|killed|setkilled',
    'kernel(trap|vec)',
  ].join('|')})$`,
);

export interface PartyOptions extends Pick<Party, 'subject' | 'holding'> {
  /** Which calls to look past, besides the helpers. */
  readonly skips?: (name: string) => boolean;
}

export const isService = (name: string): boolean => SERVICES.test(name);
/** For code that is blamed for what it asked a service to do. */
export const AS_CALLER: PartyOptions = { skips: isService };

export function sourceIn(
  frames: readonly StackFrame[],
  skips: PartyOptions['skips'],
): StackFrame | null {
  const own = frames.filter(isOwnCode);
  return own.find((frame) => !skips?.(frame.function ?? '')) ?? own.at(0) ?? frames.at(0) ?? null;
}

function makeParty(
  backtrace: StackFrame[],
  rest: Pick<Party, 'role' | 'process' | 'at' | 'hart'>,
  { skips, ...subjects }: PartyOptions,
): Party {
  const frames = backtrace.filter(({ function: name }) => name !== 'uservec' && name !== 'userret');
  return {
    ...rest,
    ...subjects,
    backtrace: frames,
    source: sourceIn(frames, skips),
    operation: null,
  };
}

/** What a hart is doing at the machine's moment. */
export function partyOn(
  kernel: KernelModel,
  hart: HartView,
  role: Role,
  options: PartyOptions = {},
): Party {
  const address = kernel.threads.processOn(hart);
  const process = address ? kernel.processes.refAt(address) : null;
  const frames = kernel.blame.stackOf(threadOf(hart, kernel.memory));
  const moment = { at: kernel.machine.instructions, hart: hart.id };
  return makeParty(frames, { role, process, ...moment }, options);
}

/** What a hart did at a moment. There is no such party if the moment was not found. */
export function* partiesAt(
  kernel: KernelModel,
  past: Past,
  moment: Moment | undefined,
  role: Role,
  options: PartyOptions = {},
): Coroutine<Party[]> {
  return moment ? [partyOn(kernel, yield* past.visit(moment), role, options)] : [];
}

/** For a moment of which only the instruction was noted. */
export function partyOfCode(
  kernel: KernelModel,
  { at, hart, pc }: Moment & { pc: number },
  role: Role,
  options: PartyOptions = {},
): Party {
  return makeParty(kernel.blame.framesAt(pc, false), { role, process: null, at, hart }, options);
}

/** Where in the kernel a process is that no hart runs. */
export function sleepingParty(
  kernel: KernelModel,
  process: ProcessRecord,
  role: Role,
  options: PartyOptions = AS_CALLER,
): Party {
  const thread = kernel.threads.switchedOut(process);
  const frames = thread ? kernel.blame.stackOf(thread) : [];
  return makeParty(frames, { role, ...about(kernel, process) }, options);
}

/** Where a process is in its own program, if that program is known. */
export function programParties(
  kernel: KernelModel,
  process: ProcessRecord,
  { programIn }: AuditOptions,
  hart?: HartView,
): Party[] {
  const debug = programIn?.(process.root);
  const thread = hart ? threadOf(hart, kernel.memory) : kernel.threads.inProgram(process);
  if (!debug || !thread) return [];
  const frames = kernel.blame.stackOf(thread, debug);
  const party = makeParty(frames, { role: 'program', ...about(kernel, process) }, {});
  const isOwn = ({ file }: StackFrame): boolean =>
    file !== null && !/(^|\/)(usys\.S|(ulib|printf|umalloc)\.c)$/.test(file);
  return [{ ...party, source: frames.find(isOwn) ?? party.source }];
}

/** How many calls, from the outermost, two stacks of one thread have in common. */
export function sharedDepth(one: readonly StackFrame[], other: readonly StackFrame[]): number {
  for (let depth = 1; ; depth++) {
    const [a, b] = [one.at(-depth), other.at(-depth)];
    if (!a || a.function !== b?.function) return depth - 1;
    if (a.line !== b.line) return depth;
  }
}

function about(
  { machine }: KernelModel,
  { pid, name }: ProcessRecord,
): Pick<Party, 'process' | 'at' | 'hart'> {
  return { process: { pid, name }, at: machine.instructions, hart: 0 };
}
