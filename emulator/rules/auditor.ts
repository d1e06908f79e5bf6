import type { Blame } from '../kernel/blame.ts';
import type { KernelModel } from '../kernel/model.ts';
import { type Coroutine, Past, type Recording } from '../kernel/past.ts';
import { type Unhook, unhookAll } from '../view.ts';
import { RULES } from './all-rules.ts';
import type { Party } from './bug-facts.ts';
import { preferChanged } from './changed-code.ts';
import type { Facts, Finding } from './findings.ts';
import type {
  AuditOptions,
  Conclusion,
  Evidence,
  Investigation,
  Rule,
  RuleContext,
} from './rule.ts';

/** One mistake usually happens again and again, and its later effects teach nothing. */
const MAX_OF_A_KIND = 4;

/** What the auditor cannot watch for, because it does not recognise a part of the kernel. */
export type Blindness = 'hangs' | 'races';

/** Runs rules on a model, and passes each finding on once for each line that causes it. */
export class Auditor {
  readonly findings: Finding[] = [];
  private readonly seen = new Set<string>();
  private readonly unhooks: Unhook[] = [];
  private readonly pending: { run: Investigation; conclude(found: Conclusion): void }[] = [];

  /** `onFinding` is usually called from inside a hook, and again for a finding that is revised. */
  constructor(
    private readonly kernel: KernelModel,
    private readonly onFinding?: (finding: Finding) => void,
    private readonly options: AuditOptions = {},
    rules: readonly Rule[] = RULES,
  ) {
    const context: RuleContext = {
      kernel,
      options,
      findings: this.findings,
      on: (event, listener) => this.unhooks.push(event.listen(listener)),
      use: (part) => this.unhooks.push(part.hold()),
      untilEnd: (unhook) => this.unhooks.push(unhook),
      report: (facts, evidence) => void this.report(facts, evidence),
      suspect: (facts, evidence, run) => {
        const finding = this.report(facts, evidence);
        if (finding) this.pending.push({ run, conclude: (found) => this.revise(finding, found) });
      },
      inquire: (evidence, run) =>
        this.pending.push({
          run,
          conclude: ({ facts, parties }) => this.report(facts, { ...evidence, parties }),
        }),
      revise: (finding, conclusion) => this.revise(finding, conclusion),
    };
    const startRules = (): void => {
      // The old rules go last, so that the parts of the model are held throughout.
      const old = this.unhooks.splice(0);
      for (const rule of rules) rule(context);
      // Every finding says what its process was doing.
      context.use(kernel.activity);
      // What a rule remembers is not true of the next boot.
      this.unhooks.push(kernel.machine.onReset(startRules));
      unhookAll(old)();
    };
    startRules();
  }

  get blindTo(): Blindness[] {
    const { threads, sanitizers } = this.kernel;
    const blind: Blindness[] = threads.areKnown ? [] : ['hangs'];
    return this.options.sanitize && !sanitizers.seesLocks ? [...blind, 'races'] : blind;
  }

  /** Whether `investigate` has work to do. */
  get needsPast(): boolean {
    return this.pending.length > 0;
  }

  /**
   * Traces findings back to their causes, which leaves the machine somewhere in the past. If it is
   * dropped halfway, the next call takes that work up again.
   */
  *investigate(recording: Recording): Coroutine<void> {
    for (let next = this.pending.at(0); next; next = this.pending.at(0)) {
      const conclusion = yield* next.run(new Past(recording, this.kernel));
      this.pending.shift();
      if (conclusion) next.conclude(conclusion);
    }
  }

  /** Stops watching. `investigate` still works. */
  dispose(): void {
    for (const unhook of this.unhooks.splice(0)) unhook();
  }

  private report(facts: Facts, evidence: Evidence): Finding | undefined {
    const { kernel, findings } = this;
    const { frame = null, virtualAddress = null, store, skip } = evidence;
    const parties = preferChanged(evidence.parties ?? [], this.options);
    const given = evidence.blame ?? (parties.length > 0 ? blameOf(parties[0]) : undefined);
    // Finding source lines is slow, so a call stack that was seen before is dropped first.
    if (!given && !this.isNew(facts, `${store?.stack.join()}`)) return undefined;
    const blame = given ?? kernel.blame.store(store, skip);
    const { source } = blame;
    const count = findings.filter((each) => groupOf(each) === groupOf(facts)).length;
    // A finding with no line adds nothing to an earlier one of its kind.
    if (count >= MAX_OF_A_KIND || (count > 0 && !source)) return undefined;
    if (!this.isNew(facts, `at ${source?.file}:${source?.line}`)) return undefined;
    const processes = (evidence.processes ?? []).map((each) =>
      'name' in each ? { pid: each.pid, name: each.name } : kernel.processes.refAt(each.address),
    );
    const subject = { frame, virtualAddress, processes, parties };
    const finding = { ...facts, ...subject, ...blame, id: findings.length };
    findings.push(finding);
    this.onFinding?.(finding);
    return finding;
  }

  private revise({ id, frame, virtualAddress, processes }: Finding, found: Conclusion): void {
    const parties = preferChanged(found.parties, this.options);
    const subject = { frame, virtualAddress, processes, parties };
    this.findings[id] = { ...found.facts, ...subject, ...blameOf(parties[0]), id };
    this.onFinding?.(this.findings[id]);
  }

  private isNew(facts: Facts, location: string): boolean {
    const variant =
      'permission' in facts ? facts.permission : 'readOnly' in facts && facts.readOnly;
    const program = 'program' in facts ? facts.program : '';
    return this.seen.size < this.seen.add(`${facts.kind} ${variant} ${program} ${location}`).size;
  }
}

function blameOf({ backtrace, source, operation, at, hart }: Party): Blame {
  return { backtrace, source, operation, at, hart };
}

/** A test's crashes must not crowd out a real one. */
function groupOf(facts: Facts): string {
  return facts.kind === 'user-crash' ? `${facts.kind} ${facts.test}` : facts.kind;
}
