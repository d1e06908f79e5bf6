/** Sentences for what a trace lacks. */
import { TICKS_PER_SECOND } from '../../../../emulator/clock.ts';
import type { RunTrace } from '../../../../emulator/debug/trace/run-trace.ts';
import type { KernelModel } from '../../../../emulator/kernel/model.ts';
import { messages } from './messages.ts';

export function scheduleLimits({ scheduling }: KernelModel, { schedule }: RunTrace): string[] {
  const limits = scheduling.limits.map((limit) =>
    limit.code === 'unknownStates'
      ? messages.unknownStates(limit.names.join(', '))
      : messages[limit.code],
  );
  const dropped = Math.ceil(schedule.completeFrom / TICKS_PER_SECOND);
  return dropped > 0 ? [...limits, messages.slicesDropped(dropped)] : limits;
}

export function callLimits({ calls }: KernelModel, trace?: RunTrace): string[] {
  const limits = calls.limits.map(({ code }) => messages[code]);
  return trace?.calls.dropped ? [...limits, messages.callsDropped(trace.calls.dropped)] : limits;
}
