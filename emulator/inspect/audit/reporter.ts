import type { Task } from './activity.ts';
import type { AuditedKernel } from './audited-kernel.ts';
import { Blamer, type StoreRecord, type Depth } from './deeds.ts';
import type { Blame, Facts, Finding, FindingKind, Subject } from './findings.ts';

/** One mistake usually happens again and again, and its later effects teach nothing. */
const MAX_OF_A_KIND = 4;

/** Passes each finding on once for each line that causes it. */
export class Reporter {
  readonly blamer: Blamer;
  readonly findings: Finding[] = [];
  private readonly seen = new Set<string>();
  private readonly counts = new Map<FindingKind, number>();

  constructor(
    private readonly kernel: AuditedKernel,
    private readonly onFinding: (finding: Finding) => void,
  ) {
    this.blamer = new Blamer(kernel);
  }

  about(frame: number | null, virtualAddress: number | null, tasks: readonly Task[]): Subject {
    const processes = tasks.map(({ address }) => this.kernel.partyAt(address));
    return { frame, virtualAddress, processes };
  }

  reportDeed(facts: Facts, subject: Subject, deed: StoreRecord | undefined, depth?: Depth): void {
    if (this.isFirst(`${variantOf(facts)} ${deed?.stack.join()}`))
      this.report(facts, subject, this.blamer.blame(deed, depth));
  }

  report(facts: Facts, subject: Subject, blame: Blame): void {
    const count = this.counts.get(facts.kind) ?? 0;
    const { source } = blame;
    // One with no culprit adds nothing to one of the same kind that has one.
    if (count >= MAX_OF_A_KIND || (count > 0 && !source)) return;
    if (!this.isFirst(`${variantOf(facts)} at ${source?.file}:${source?.line}`)) return;
    this.counts.set(facts.kind, count + 1);
    const finding = { ...facts, ...subject, ...blame, id: this.findings.length };
    this.findings.push(finding);
    this.onFinding(finding);
  }

  private isFirst(key: string): boolean {
    return this.seen.size < this.seen.add(key).size;
  }
}

function variantOf(facts: Facts): string {
  if (facts.kind === 'gained-permission') return `${facts.kind} ${facts.permission}`;
  return facts.kind === 'kernel-write' ? `${facts.kind} ${facts.readOnly}` : facts.kind;
}
