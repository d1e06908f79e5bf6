/** What `run` reports about scheduling and system calls. */
import type { Command } from 'commander';
import { callMatcher } from '../../emulator/debug/trace/call-log.ts';
import { CallTracer, formatCall, type TracedCall } from '../../emulator/debug/trace/call-tracer.ts';
import { RunTrace } from '../../emulator/debug/trace/run-trace.ts';
import type { TerminalRun } from '../host/machine/terminal-run.ts';
import { callLimits, scheduleLimits } from '../host/machine/trace/limits.ts';
import { messages } from '../host/machine/trace/messages.ts';
import { writeTrace } from '../host/machine/trace/trace-file.ts';
import { toAsciiDigits } from '../protocol/digits.ts';
import { repeatable, userPath } from './arguments.ts';
import { say } from './output.ts';

export interface TraceOptions {
  readonly strace?: true;
  readonly straceProcess?: string[];
  readonly straceCall?: string[];
  readonly trace?: string;
}

export function addTraceOptions(command: Command): void {
  command
    .option('--strace', 'print each system call to stderr, with its arguments and result')
    .option('--strace-process <list>', 'only those of these pids or programs', repeatable)
    .option('--strace-call <list>', 'only these calls; !write leaves one out', repeatable)
    .option('--trace <file>', 'write scheduling and system calls as JSON, for Perfetto', userPath);
}

/** Call before the run. Call the result after it, with the machine at its present. */
export function startTracing(
  run: TerminalRun,
  sources: ReadonlyMap<string, string>,
  options: TraceOptions,
  endLine: () => void,
): () => Promise<void> {
  const { model } = run.whole;
  const { strace, straceProcess, straceCall, trace: file } = options;
  const trace = file === undefined ? undefined : new RunTrace(model, sources);
  const isPrinting = (strace ?? straceProcess ?? straceCall) !== undefined;
  const tracer = isPrinting ? (trace?.tracer ?? new CallTracer(model, sources)) : undefined;
  const matches = callMatcher({
    processes: toAsciiDigits(straceProcess?.join() ?? ''),
    calls: straceCall?.join() ?? '',
  });
  const print = (call: TracedCall): void => {
    if (!matches(call)) return;
    run.writeOutput();
    endLine();
    say(`[${call.process.pid} ${call.process.name}] ${formatCall(call)}`);
  };
  tracer?.ended.add(print);

  return async () => {
    tracer?.unfinished.forEach(print);
    const limits = [
      ...(trace ? scheduleLimits(model, trace) : []),
      ...(trace || tracer ? callLimits(model, trace) : []),
    ];
    for (const limit of new Set(limits)) say(limit);
    if (!trace || file === undefined) return;
    await writeTrace(file, trace);
    say(messages.saved(file));
  };
}
