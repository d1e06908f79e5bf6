/** Explains a run that did not finish by how the kernel treated pages that had no frame yet. */
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import { isFatal } from '../../../emulator/rules/findings.ts';
import { corrupts } from './causes.ts';
import { definitionOf } from './definition.ts';
import { failureOf, type Testimony } from './failures.ts';
import type { Run } from './harness/run.ts';
import type { Locator } from './locator.ts';
import type { Reason, SourceLine, Verdict } from './verdict.ts';

/** The shell's child uses its heap before it starts the program. */
export function wasKilled({ ending }: Run): boolean {
  if (ending.kind === 'failed') return ending.problem === 'child-died';
  return ending.kind === 'died' || ending.kind === 'not-started';
}

export function heapFailure(
  run: Run & Testimony,
  locator: Locator,
  elf: ElfFile,
): Verdict | undefined {
  const { refused, mismapped, freedBytes = 0 } = run.heap ?? {};
  const fatal = run.findings.find(isFatal);
  if (run.ending.kind === 'done' || (run.ending.kind === 'stopped' && !fatal)) return undefined;
  const failure = (
    location: SourceLine | null | undefined,
    reason: Reason,
    { at, hart }: { at: number; hart: number },
  ): Verdict => ({
    ...failureOf(run, location, reason),
    moment: { run, at, hart },
    isIndirect: true,
  });

  if (mismapped)
    return failure(mismapped.source, { key: 'page-mismapped', page: mismapped }, mismapped);
  if (run.findings.some(corrupts)) return undefined;
  const diagnosis = fatal?.kind === 'panic' ? fatal.diagnosis : undefined;
  // The process that was killed may then have been freed by code that expects no holes.
  if (refused && (wasKilled(run) || diagnosis?.cause === 'not-mapped')) {
    const { line: decided, wrongArgument } = locator.refusal(run, refused);
    return failure(
      decided,
      { key: 'page-refused', page: refused, decided, wrongArgument },
      refused,
    );
  }
  const address = diagnosis?.cause === 'leaf-left' ? diagnosis.address : null;
  const location = address !== null && address < freedBytes && definitionOf(elf, 'uvmunmap');
  return location ? failure(location, { key: 'page-skipped', address, location }, run) : undefined;
}
