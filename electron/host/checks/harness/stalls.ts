/** Tells what a kernel was doing when its run reached a limit. */
import { SUPERVISOR } from '../../../../emulator/cpu/architecture.ts';
import type { Blame } from '../../../../emulator/kernel/blame.ts';
import type { KernelModel } from '../../../../emulator/kernel/model.ts';
import type { Ending, RunLimit } from './run.ts';

/** A lottery scheduler, or one that counts its loops, never looks idle to the machine. */
export function isAsleep({ seesProcesses, processes, machine }: KernelModel): boolean {
  if (!seesProcesses || machine.harts.some(({ id }) => processes.current(id) !== 0)) return false;
  const all = processes.read();
  return all.length > 0 && all.every(({ state }) => state === 'SLEEPING' || state === 'ZOMBIE');
}

export function endingAt(limit: RunLimit, model: KernelModel): Ending {
  const processes = isAsleep(model) ? model.processes.read() : [];
  const newest = processes.findLast(({ state }) => state === 'SLEEPING');
  if (!newest || limit === 'console' || limit === 'stuck')
    return { kind: 'limit', limit, where: busyHart(model) };
  const { pid, name, address } = newest;
  return { kind: 'asleep', process: { pid, name }, operation: model.activity.operationAt(address) };
}

/** Where a hart is that still has work to do in the kernel. */
function busyHart({ machine, blame }: KernelModel): Blame | null {
  const all = machine.harts
    .filter(({ privilege }) => privilege === SUPERVISOR)
    .map((hart) => blame.hart(hart));
  const isIdle = ({ backtrace }: Blame): boolean =>
    backtrace.some((frame) => frame.function === 'scheduler');
  return all.find((each) => each.operation) ?? all.find((each) => !isIdle(each)) ?? null;
}
