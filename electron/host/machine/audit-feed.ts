import { Auditor } from '../../../emulator/inspect/audit/auditor.ts';
import type { Discovery, Finding } from '../../protocol/checks.ts';
import { describeDiscovery, describeFinding } from '../explain/findings.ts';
import type { RecordedMachine } from './recorded-machine.ts';

/** A busy guest is polled after this much work. An idle one may be deadlocked, and is at once. */
const POLL_MS = 5;

export type AuditEvent =
  { kind: 'finding'; finding: Finding } | { kind: 'discovery'; discovery: Discovery };

/** The auditor of the window's machine. It sees only new history, so it says nothing twice. */
export class AuditFeed {
  readonly auditor: Auditor;
  private readonly run: RecordedMachine;
  private workMs = 0;

  constructor(run: RecordedMachine, thorough: boolean, emit: (event: AuditEvent) => void) {
    this.run = run;
    this.auditor = new Auditor(run.history.view, run.target.kernel.elf, {
      thorough,
      onFinding: (found) => {
        emit({ kind: 'finding', finding: describeFinding(found) });
        const detail = (): string => describeFinding(found).summary;
        run.debug.triggers.addFinding({ at: found.at, hart: found.hart, detail });
      },
      onDiscovery: (found) => emit({ kind: 'discovery', discovery: describeDiscovery(found) }),
    });
  }

  /** Call after each piece of new history, with the time that it took. */
  considerPoll(workMs: number): void {
    this.workMs += workMs;
    if (this.workMs < POLL_MS && this.run.machine.currentHart) return;
    this.workMs = 0;
    this.auditor.poll();
  }

  state(): { findings: Finding[]; discovery: Discovery } {
    const { findings, discovery } = this.auditor;
    return { findings: findings.map(describeFinding), discovery: describeDiscovery(discovery) };
  }
}
