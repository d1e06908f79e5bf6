import { type Coroutine, finish } from '../../../emulator/kernel/past.ts';
import { Auditor, type Blindness } from '../../../emulator/rules/auditor.ts';
import { type Finding, isFatal } from '../../../emulator/rules/findings.ts';
import { reportThreads, type ThreadReport } from '../../../emulator/rules/hangs/thread-report.ts';
import type { AuditOptions } from '../../../emulator/rules/rule.ts';
import type { HistoryMachine } from './history-machine.ts';

/** The auditor of a run on the command line. It gives each finding out once, with its cause traced. */
export class TerminalAudit {
  private readonly auditor: Auditor;
  private readonly options: AuditOptions;
  private given = 0;

  constructor(
    private readonly run: HistoryMachine,
    options: AuditOptions,
  ) {
    this.options = { ...options, programIn: run.programIn };
    this.auditor = new Auditor(run.model, undefined, this.options);
  }

  get findings(): readonly Finding[] {
    return this.auditor.findings;
  }

  get blindTo(): Blindness[] {
    return this.auditor.blindTo;
  }

  /** Whether it is proved that the kernel cannot go on. */
  get isHung(): boolean {
    return this.findings.some(isFatal);
  }

  get needsPast(): boolean {
    return this.auditor.needsPast;
  }

  /** Traces new findings to their causes, and leaves the machine in the past. */
  investigate(): Coroutine<void> {
    return this.auditor.investigate(this.run.history);
  }

  /** Call between slices of new history. */
  poll(): void {
    const { machine, model } = this.run;
    model.poll(!machine.currentHart && machine.nextEventTime() === undefined);
  }

  /** Looks for leaks a last time. */
  close(): void {
    this.toPresent();
    this.run.model.scanner.scan();
  }

  /** The findings since the last call. It may replay the past, and comes back. */
  takeNew(): Finding[] {
    if (this.needsPast) {
      finish(this.investigate());
      this.toPresent();
    }
    return this.findings.slice(this.given, (this.given = this.findings.length));
  }

  threads(): ThreadReport {
    return reportThreads(this.run.model, this.options);
  }

  private toPresent(): void {
    finish(this.run.history.seek(this.run.history.present));
  }
}
