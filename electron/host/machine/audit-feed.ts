import type { Coroutine } from '../../../emulator/kernel/past.ts';
import { Auditor } from '../../../emulator/rules/auditor.ts';
import { type Finding as RawFinding, isInformation } from '../../../emulator/rules/findings.ts';
import type { AuditOptions } from '../../../emulator/rules/rule.ts';
import type { Discovery, Finding } from '../../protocol/checks.ts';
import { messages } from '../explain/bugs/messages.ts';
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
    private readonly options: AuditOptions & { thorough?: boolean },
    emit: (event: AuditEvent) => void,
  ) {
    const { model, debug } = run;
    if (options.thorough) model.beThorough();
    let known = 0;
    const onFinding = (found: RawFinding): void => {
      emit({ kind: 'finding', finding: describeFinding(found) });
      if (found.id < known) return;
      known = found.id + 1;
      const detail = (): string => describeFinding(this.auditor.findings[found.id]).summary;
      if (!isInformation(found))
        debug.triggers.addFinding({ at: found.at, hart: found.hart, detail });
    };
    this.auditor = new Auditor(model, onFinding, { ...options, programIn: run.programIn });
    model.counters.hold();
    model.design.discovered.listen((found) =>
      emit({ kind: 'discovery', discovery: this.describe(found) }),
    );
  }

  /** Call after each piece of new history, with the time that it took. */
  considerPoll(workMs: number): void {
    this.workMs += workMs;
    if (this.workMs < POLL_MS && this.run.machine.currentHart) return;
    this.workMs = 0;
    const { machine, model } = this.run;
    model.poll(!machine.currentHart && machine.nextEventTime() === undefined);
  }

  get needsPast(): boolean {
    return this.auditor.needsPast;
  }

  investigate(): Coroutine<void> {
    return this.auditor.investigate(this.run.history);
  }

  state(): { findings: Finding[]; discovery: Discovery } {
    const findings = this.auditor.findings.map(describeFinding);
    return { findings, discovery: this.describe(this.run.model.design.discovery) };
  }

  private describe(found: Parameters<typeof describeDiscovery>[0]): Discovery {
    const discovery = describeDiscovery(found);
    const blind = this.auditor.blindTo.map((each) => messages.blind[each]);
    return {
      ...discovery,
      limits: [...discovery.limits, ...blind],
      sanitized: this.options.sanitize ?? false,
    };
  }
}
