/** The messages that each language has for each kind of finding. */
import type { Blame } from '../../../emulator/kernel/blame.ts';
import type { Finding, FindingKind } from '../../../emulator/rules/findings.ts';

interface FindingMessages<Kind extends FindingKind> {
  readonly title: string;
  summary(finding: Finding & { kind: Kind }): string;
  readonly why: string;
  /** A question, then where to look, then the idea in words. None holds code. */
  readonly hints: readonly string[];
}

export type FindingCatalogue = { readonly [Kind in FindingKind]: FindingMessages<Kind> };

export function summaryIn(findings: FindingCatalogue, finding: Finding): string {
  return (findings[finding.kind] as FindingMessages<FindingKind>).summary(finding);
}

/** The function that called the code to blame. */
export function callerIn({ source, backtrace }: Blame): string | undefined {
  const index = backtrace.findIndex(
    ({ address, function: name }) => address === source?.address && name === source.function,
  );
  return backtrace.at(index + 1)?.function ?? undefined;
}
