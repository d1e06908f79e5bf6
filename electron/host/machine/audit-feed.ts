import { Auditor } from '../../../emulator/rules/auditor.ts';
import type { Discovery, Finding } from '../../protocol/checks.ts';
import { describeDiscovery, describeFinding } from '../explain/findings.ts';
import type { RecordedMachine } from './recorded-machine.ts';

/** A busy guest is polled after this much work. An idle one may be deadlocked, so it is polled at once. */
const POLL_MS = 5;

export type AuditEvent =
  { kind: 'finding'; finding: Finding } | { kind: 'discovery'; discovery: Discovery };

/** The auditor of the window's machine. It sees only new history, so it reports nothing twice. */
export class AuditFeed {
  private readonly auditor: Auditor;
  private workMs = 0;

  constructor(
    private readonly run: RecordedMachine,
    thorough: boolean,
    emit: (event: AuditEvent) => void,
  ) {
    const { model, debug } = run;
    if (thorough) model.beThorough();
    this.auditor = new Auditor(model, (found) => {
      emit({ kind: 'finding', finding: describeFinding(found) });
      const detail = (): string => describeFinding(found).summary;
      debug.triggers.addFinding({ at: found.at, hart: found.hart, detail });
    });
    model.counters.hold();
    model.design.discovered.listen((found) =>
      emit({ kind: 'discovery', discovery: describeDiscovery(found) }),
    );
  }

  /** Call after each piece of new history, with the time that it took. */
  considerPoll(workMs: number): void {
    this.workMs += workMs;
    if (this.workMs < POLL_MS && this.run.machine.currentHart) return;
    this.workMs = 0;
    this.run.model.poll();
  }

  state(): { findings: Finding[]; discovery: Discovery } {
    const findings = this.auditor.findings.map(describeFinding);
    return { findings, discovery: describeDiscovery(this.run.model.design.discovery) };
  }
}
