import type { KernelModel } from '../../kernel/model.ts';
import { CallLog } from './call-log.ts';
import { CallTracer } from './call-tracer.ts';
import { ScheduleLog } from './schedule-log.ts';
import { traceText } from './trace-events.ts';

/** The scheduling and the system calls of a run, from now on. */
export class RunTrace {
  readonly schedule: ScheduleLog;
  readonly calls = new CallLog();
  readonly tracer: CallTracer;

  constructor(
    private readonly kernel: KernelModel,
    sources?: ReadonlyMap<string, string>,
  ) {
    this.schedule = new ScheduleLog(kernel.machine.harts.length);
    this.schedule.listenTo(kernel);
    this.tracer = new CallTracer(kernel, sources);
    this.tracer.began.add((call) => this.calls.add(call));
  }

  /** As a file for Perfetto. The machine must stay at its present until all has been read. */
  text(): Generator<string> {
    return traceText(this.schedule, this.calls.calls, this.kernel.machine.time);
  }
}
