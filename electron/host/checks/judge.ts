/** Gives each check its verdict, so that one mistake fails the check that is about it, and no other. */
import type { Finding } from '../../../emulator/rules/findings.ts';
import { type Check, withPrerequisites } from '../course/assignment.ts';
import {
  type FindingFilter,
  isLoss,
  isSameCause,
  isSameMistake,
  matching,
  poisons,
} from './causes.ts';
import { explained } from './explanations.ts';
import { failureAt, findingIn, pointedAt } from './failures.ts';
import { LabLimit } from './harness/lab-limit.ts';
import { boot } from './kinds/boot.ts';
import { KINDS } from './kinds/index.ts';
import type { CheckKind, TestKernel } from './test-kernel.ts';
import { type Cause, inconclusive, type Verdict } from './verdict.ts';

export type KernelCheck = Check & { kind: keyof typeof KINDS };

/** These exhaust memory or force races. They answer only for what does not go wrong otherwise. */
const STRESSING: readonly Check['kind'][] = ['full-memory', 'interleaving'];

const PLAIN: readonly Check['kind'][] = ['program', 'read-only-code', 'call-results', 'schedule'];

function rulesOf(check: Check): FindingFilter {
  if (check.kind === 'leaks') return isLoss;
  return matching('rules' in check ? check.rules : []);
}

function hasCause({ status, causes = [] }: Verdict, cause: Cause): boolean {
  return status === 'fail' && causes.some((each) => isSameCause(each, cause));
}

export function atLabLimit({ unsupported }: LabLimit): Verdict {
  return inconclusive({ key: 'lab-lacks', unsupported });
}

export class Judge {
  private readonly verdicts = new Map<string, Verdict>();
  private readonly ordinary: readonly KernelCheck[];

  /** `checks` are all of the assignment's, so that a verdict does not depend on which are asked for. */
  constructor(
    private readonly kernel: TestKernel,
    private readonly checks: readonly KernelCheck[],
    private readonly diskError: 'unreadable' | 'full' | undefined,
  ) {
    this.ordinary = checks.filter((check) =>
      withPrerequisites(check, checks).every(({ kind }) => !STRESSING.includes(kind)),
    );
  }

  verdictOf(check: KernelCheck): Verdict {
    const { kernel } = this;
    const verdict = this.unlessChargedElsewhere(check, this.alone(check));
    if (verdict.status === 'fail' && verdict.isIndirect && check.kind !== 'boot')
      return this.unlessBlocked(check, verdict);
    const copies = kernel.seesProcesses && !kernel.shares;
    if (verdict.status !== 'pass' || !check.pointsOnlyIfForkShares || !copies) return verdict;
    const advice = [...(verdict.advice ?? []), { key: 'no-points-yet' } as const];
    return { ...verdict, advice, unearned: true, causes: [kernel.noSharing] };
  }

  private unlessChargedElsewhere(
    check: KernelCheck,
    { ifChargedElsewhere: pass, ...verdict }: Verdict,
  ): Verdict {
    if (!pass) return verdict;
    const owners = (verdict.causes ?? []).map((cause) => this.ownerOf(cause, check));
    const [first] = owners;
    if (!first || owners.some((owner) => !owner || this.alone(owner).ifChargedElsewhere))
      return verdict;
    const advice = [...(pass.advice ?? []), { key: 'charged-elsewhere', by: first.id } as const];
    return { ...pass, advice };
  }

  private unlessBlocked(check: KernelCheck, verdict: Verdict): Verdict {
    const { causes = [], credit, advice } = verdict;
    const share = credit === undefined ? {} : { credit, advice };
    const owners = causes.map((cause) => this.ownerOf(cause, check) ?? check);
    const own = causes.filter((_, index) => owners[index].id === check.id);
    if (own.length === causes.length) return verdict;
    if (own.length === 0) {
      const theirs = this.alone(owners[0]).causes?.filter((each) => hasCause(verdict, each));
      const reason = [{ key: 'blocked', by: owners[0].id }] as const;
      return { status: 'blocked', reason, causes: theirs, ...share };
    }
    // A later stage has found a mistake of this check's own.
    const [{ reason, location, finding }] = own;
    if (own[0] === causes[0]) return { ...verdict, reason, causes: [own[0]] };
    return {
      status: 'fail',
      reason,
      location,
      findings: finding && [finding],
      causes: [own[0]],
      ...share,
    };
  }

  /**
   * The check whose rule the mistake breaks, or else the first plain program that it stops.
   * One that could pass in spite of it comes last. Students cannot see a hidden one.
   */
  private ownerOf(cause: Cause, asker: KernelCheck): KernelCheck | undefined {
    const { finding } = cause;
    const known = this.ordinary.filter(({ hidden }) => !hidden || asker.hidden);
    const byRule = known.filter((check) => finding && rulesOf(check)(finding));
    const programs = PLAIN.flatMap((plain) => known.filter(({ kind }) => kind === plain));
    const among = (isWanted: (verdict: Verdict) => boolean): KernelCheck | undefined =>
      byRule.find((check) => !this.alone(check).isIndirect && isWanted(this.alone(check))) ??
      programs.find((check) => isWanted(this.alone(check)));
    return (
      among((verdict) => hasCause(verdict, cause) && !verdict.ifChargedElsewhere) ??
      among((verdict) => hasCause(verdict, cause))
    );
  }

  private readonly isReportedElsewhere = (finding: Finding): boolean =>
    this.ordinary
      .filter((check) => !check.hidden && rulesOf(check)(finding))
      .map((check) => this.alone(check))
      .some(
        ({ status, findings = [] }) =>
          status === 'fail' && findings.some((other) => isSameMistake(finding, other)),
      );

  /** The verdict of a check that knows of no other. */
  private alone(check: KernelCheck): Verdict {
    let verdict: Verdict;
    try {
      verdict = this.verdicts.get(check.id) ?? this.asTheManifestSays(check, this.run(check));
    } catch (error) {
      if (!(error instanceof LabLimit)) throw error;
      verdict = atLabLimit(error);
    }
    this.verdicts.set(check.id, verdict);
    return verdict;
  }

  private asTheManifestSays({ lookIn }: KernelCheck, verdict: Verdict): Verdict {
    const { kernel } = this;
    return pointedAt(explained(verdict, kernel.tree.explanations), kernel.lookInChanged(lookIn));
  }

  /** The skip for a check whose prerequisite has not passed. */
  private unmetPrerequisite({ requires = [] }: KernelCheck): Verdict | undefined {
    const verdicts = this.checks
      .filter(({ id }) => requires.includes(id))
      .map((check) => ({ id: check.id, ...this.alone(check) }));
    const lost = verdicts.find(({ status }) => status === 'fail' || status === 'blocked');
    if (lost)
      return {
        status: 'blocked',
        reason: [{ key: 'needs-check', id: lost.id }],
        causes: lost.causes,
      };
    const unsure = verdicts.find(({ status }) => status === 'inconclusive');
    return unsure && inconclusive({ key: 'needs-check', id: unsure.id });
  }

  private run(check: KernelCheck): Verdict {
    const { kernel, diskError } = this;
    if (check.kind !== 'boot' && kernel.boot.ending.kind !== 'done') {
      const rules = 'rules' in check && check.rulesApplyToFailedBoot ? check.rules : [];
      const { causes } = boot(kernel);
      const found = findingIn([kernel.boot], matching(rules));
      return found ?? { status: 'blocked', reason: [{ key: 'needs-boot' }], causes };
    }
    const unmet = this.unmetPrerequisite(check);
    if (unmet) return unmet;
    if (diskError && 'program' in check)
      return inconclusive({ key: 'needs-disk', error: diskError });
    const run = KINDS[check.kind] as CheckKind<KernelCheck['kind']>;
    const verdict = run(kernel, check, this.isReportedElsewhere);
    // Every run starts from the boot, so what fails after such damage says nothing new.
    const damage = kernel.boot.findings.find(poisons);
    if (!damage || verdict.status !== 'fail' || check.kind === 'boot') return verdict;
    const [own] = verdict.causes ?? [];
    const isOfBoot = own.finding && kernel.boot.findings.some(({ at }) => at === own.finding?.at);
    if (isOfBoot && !verdict.isIndirect && !STRESSING.includes(check.kind))
      return { ...verdict, reason: own.reason, causes: [own], ifChargedElsewhere: undefined };
    return { ...failureAt(kernel.boot, damage), isIndirect: true };
  }
}
