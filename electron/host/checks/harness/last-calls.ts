import { readGuestReport } from './guest-reports.ts';
import type { Controls } from './run.ts';
import { MAX_STEPS, type Span } from './trace.ts';

/** Keeps each process's last finished system call, by pid. The reports to the lab are left out. */
export function watchLastCalls({ model, machine, untilEnd }: Controls): ReadonlyMap<number, Span> {
  const { traps, processes } = model;
  const [begun, calls] = [new Map<number, number>(), new Map<number, Span>()];
  untilEnd(
    traps.systemCall.listen((hart, call) => {
      if (call !== 'getpid' || !readGuestReport(hart, model))
        begun.set(processes.pidOn(hart.id), machine.instructions);
    }),
  );
  untilEnd(
    traps.toUser.listen((hart) => {
      const pid = processes.pidOn(hart.id);
      const [start, to] = [begun.get(pid), machine.instructions];
      if (start !== undefined) calls.set(pid, { pid, from: Math.max(start, to - MAX_STEPS), to });
      begun.delete(pid);
    }),
  );
  return calls;
}
