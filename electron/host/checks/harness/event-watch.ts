/** Turns what the processes of one run do into the events that a manifest can name. */
import { A7 } from '../../../../emulator/inspect/code-scan.ts';
import type { KernelModel } from '../../../../emulator/kernel/model.ts';
import { systemCallNamed } from '../../../../emulator/kernel/system-calls.ts';
import { pageAccessOf } from '../../../../emulator/kernel/traps.ts';
import type { HartView } from '../../../../emulator/view.ts';
import type { PlainEvent } from '../../course/manifest-parts.ts';
import { readGuestReport, readGuestText } from './guest-reports.ts';
import type { Controls } from './run.ts';

type EventName = PlainEvent | `${'call' | 'mark'}:${string}`;

/** `hart` is given if the kernel is in the middle of doing it. */
export type EventListener = (name: EventName, pid: number, hart?: HartView) => void;

/** Whether the lab can see an event in this kernel. */
export function canSee(name: string, model: KernelModel): boolean {
  if (name === 'allocation' || name === 'free') return model.layout.freeLists.length > 0;
  return name === 'context-switch' || name === 'preemption' ? model.scheduling.isKnown : true;
}

/** Leaves out the processes that were there before the run. Costly events come only if `wanted`. */
export function watchEvents(
  { model, untilEnd }: Controls,
  wanted: readonly string[],
  calls: readonly { name: string; number: number | undefined }[],
  listener: EventListener,
): void {
  const { traps, processes, allocator, copies, forks, scheduling } = model;
  const older = new Set([0, ...processes.read().map(({ pid }) => pid)]);
  const emit: EventListener = (name, pid, hart) => {
    if (!older.has(pid)) listener(name, pid, hart);
  };
  const wants = (...names: PlainEvent[]): boolean => names.some((name) => wanted.includes(name));

  const onCall = (hart: HartView, pid: number): void => {
    const number = Number(hart.register(A7));
    const stock = systemCallNamed(number);
    const report = stock === 'getpid' ? readGuestReport(hart, model) : undefined;
    if (report?.text === 'lab:mark') emit(`mark:${readGuestText(hart, model, report.first)}`, pid);
    if (report) return;
    emit('system-call', pid);
    const named = calls.filter((call) => call.number === number).map(({ name }) => name);
    for (const name of new Set([stock, ...named])) emit(`call:${name}`, pid);
  };
  untilEnd(traps.systemCall.listen((hart) => onCall(hart, processes.pidOn(hart.id))));
  untilEnd(
    traps.fromUser.listen((hart, _reason, trap) => {
      const access = pageAccessOf(trap);
      if (!access) return;
      const pid = processes.pidOn(hart.id);
      emit('page-fault', pid);
      if (access !== 'fetch') emit(`${access}-fault`, pid);
    }),
  );
  if (wants('allocation', 'free'))
    untilEnd(
      allocator.changed.listen((hart, { kind }) => {
        if (kind !== 'relinked')
          emit(kind === 'freed' ? 'free' : 'allocation', processes.pidOn(hart.id), hart);
      }),
    );
  if (wants('copy')) {
    untilEnd(copies.unshared.listen(({ pid, from, to }) => from !== to && emit('copy', pid)));
    untilEnd(
      forks.finished.listen(({ entry, copiedFrames }) =>
        copiedFrames.forEach(() => emit('copy', entry.process.pid)),
      ),
    );
  }
  if (wants('context-switch', 'preemption'))
    untilEnd(
      scheduling.switched.listen(({ from, reason }, hart) => {
        if (from) emit('context-switch', from.pid, hart);
        if (from && reason === 'preempted') emit('preemption', from.pid, hart);
      }),
    );
}
