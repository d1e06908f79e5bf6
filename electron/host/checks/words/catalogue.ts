/** What a language must supply for the checks and the auditor to speak it. */
import type {
  Blame,
  CounterDiscovery,
  Finding,
  FindingKind,
  FlagDiscovery,
  Limit,
} from '../../../../emulator/inspect/audit/findings.ts';
import type { CheckId } from '../../../protocol/checks.ts';
import type { PhraseFacts } from '../reasons.ts';

export interface FindingWords<Kind extends FindingKind> {
  readonly title: string;
  summary(finding: Finding & { kind: Kind }): string;
  readonly why: string;
  /** A question, then where to look, then the idea in words. None holds code. */
  readonly hints: readonly string[];
}

export type FindingCatalogue = { readonly [Kind in FindingKind]: FindingWords<Kind> };
export type PhraseCatalogue = {
  readonly [Key in keyof PhraseFacts]: (facts: PhraseFacts[Key]) => string;
};

export interface Catalogue {
  readonly checks: Readonly<Record<CheckId, { title: string; description: string }>>;
  readonly findings: FindingCatalogue;
  readonly phrases: PhraseCatalogue;
  flag(flag: FlagDiscovery): string;
  counters(counters: CounterDiscovery): string;
  readonly limits: Readonly<Record<Limit, string>>;
}

export function summaryIn(findings: FindingCatalogue, finding: Finding): string {
  return (findings[finding.kind] as FindingWords<FindingKind>).summary(finding);
}

export function phraseIn<Key extends keyof PhraseFacts>(
  phrases: PhraseCatalogue,
  phrase: { key: Key } & PhraseFacts[Key],
): string {
  return phrases[phrase.key](phrase);
}

/** The function that called the code to blame. */
export function callerIn({ source, backtrace }: Blame): string | undefined {
  const index = backtrace.findIndex(
    ({ address, function: name }) => address === source?.address && name === source.function,
  );
  return backtrace.at(index + 1)?.function ?? undefined;
}
