/** The messages that each language has for each kind of finding. */
import type { Blame } from '../../../emulator/kernel/blame.ts';
import type { BugFacts, Diagnosis } from '../../../emulator/rules/bug-facts.ts';
import type { Finding, FindingKind } from '../../../emulator/rules/findings.ts';

interface Messages<Subject> {
  readonly title: string;
  summary(subject: Subject): string;
  readonly why: string;
  /** A question, then where to look, then the idea in words. None holds code. */
  readonly hints: readonly string[];
}

export type KindCatalogue<Kinds extends FindingKind> = {
  readonly [Kind in Kinds]: Messages<Finding & { kind: Kind }>;
};

/** For the findings about copy-on-write. */
export type FindingCatalogue = KindCatalogue<Exclude<FindingKind, BugFacts['kind']>>;

export type CauseCatalogue = {
  readonly [Cause in Exclude<Diagnosis['cause'], 'unknown'>]: Messages<
    Diagnosis & { cause: Cause }
  >;
};

/** The sentences of a finding: its cause, then `places`, then how the kernel ended. */
export function sentencesOf(
  topics: KindCatalogue<FindingKind> & CauseCatalogue,
  finding: Finding,
  places: readonly (string | null)[],
): string[] {
  const own = (topics[finding.kind] as Messages<Finding>).summary(finding);
  const seen = places.flatMap((place) => place || []);
  if (finding.kind !== 'panic' || finding.diagnosis.cause === 'unknown') return [own, ...seen];
  const cause = topics[finding.diagnosis.cause] as Messages<Diagnosis>;
  return [cause.summary(finding.diagnosis), ...seen, own];
}

/** A party's place, without what says nothing: every system call is called from `syscall`. */
export function placeOf(party: Blame): Blame {
  const end = party.backtrace.findIndex(({ function: name }) => name === 'syscall');
  return {
    ...party,
    operation: null,
    backtrace: party.backtrace.slice(0, end > 0 ? end : undefined),
  };
}

/** Whether the code to blame is a call of `kalloc`. */
export function allocates({ backtrace }: Blame): boolean {
  return backtrace.some((call) => call.function === 'kalloc');
}

/** The function that called the code to blame. */
export function callerIn({ source, backtrace }: Blame): string | undefined {
  const index = backtrace.findIndex(
    ({ address, function: name }) => address === source?.address && name === source.function,
  );
  return index < 0 ? undefined : (backtrace.at(index + 1)?.function ?? undefined);
}
