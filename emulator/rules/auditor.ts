import type { KernelModel } from '../kernel/model.ts';
import type { Unhook } from '../view.ts';
import { RULES } from './all-rules.ts';
import type { Facts, Finding } from './findings.ts';
import type { Evidence, Rule, RuleContext } from './rule.ts';

/** One mistake usually happens again and again, and its later effects teach nothing. */
const MAX_OF_A_KIND = 4;

/** Runs rules on a model, and passes each finding on once for each line that causes it. */
export class Auditor {
  readonly findings: Finding[] = [];
  private readonly seen = new Set<string>();
  private readonly unhooks: Unhook[] = [];

  /** `onFinding` is usually called from inside a hook. */
  constructor(
    private readonly kernel: KernelModel,
    private readonly onFinding?: (finding: Finding) => void,
    rules: readonly Rule[] = RULES,
  ) {
    const context: RuleContext = {
      kernel,
      findings: this.findings,
      on: (event, listener) => this.unhooks.push(event.listen(listener)),
      use: (part) => this.unhooks.push(part.hold()),
      report: (facts, evidence) => this.report(facts, evidence),
    };
    for (const rule of rules) rule(context);
    // Every finding says what its process was doing.
    context.use(kernel.activity);
  }

  dispose(): void {
    for (const unhook of this.unhooks.splice(0)) unhook();
  }

  private report(facts: Facts, evidence: Evidence): void {
    const { kernel, findings } = this;
    const { frame = null, virtualAddress = null, store, skip } = evidence;
    // Finding source lines is slow, so a call stack that was seen before is dropped first.
    if (!evidence.blame && !this.isNew(facts, `${store?.stack.join()}`)) return;
    const blame = evidence.blame ?? kernel.blame.store(store, skip);
    const { source } = blame;
    const count = findings.filter(({ kind }) => kind === facts.kind).length;
    // A finding with no line adds nothing to an earlier one of its kind.
    if (count >= MAX_OF_A_KIND || (count > 0 && !source)) return;
    if (!this.isNew(facts, `at ${source?.file}:${source?.line}`)) return;
    const processes = (evidence.processes ?? []).map((each) =>
      'name' in each ? { pid: each.pid, name: each.name } : kernel.processes.refAt(each.address),
    );
    const subject = { frame, virtualAddress, processes, parties: evidence.parties ?? [] };
    const finding = { ...facts, ...subject, ...blame, id: findings.length };
    findings.push(finding);
    this.onFinding?.(finding);
  }

  private isNew(facts: Facts, location: string): boolean {
    const variant =
      'permission' in facts ? facts.permission : 'readOnly' in facts && facts.readOnly;
    return this.seen.size < this.seen.add(`${facts.kind} ${variant} ${location}`).size;
  }
}
