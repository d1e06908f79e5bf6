/**
 * Remembers what each compile and link made, for every tree alike. Contents decide, never a file's
 * date or the tree's path, so a copy of a tree with one file changed compiles one file.
 */
import { z } from 'zod';
import { Diagnostic } from '../../../protocol/build.ts';
import { hashOf } from '../../platform/cache-files.ts';
import { fileOf } from '../make/patterns.ts';
import { inputsOf, type Step } from '../plan/plan.ts';
import type { Files } from '../core/sources.ts';
import type { BuildStore } from '../core/build-store.ts';
import type { StepResult } from './clang.ts';

/** A step with the same named inputs has one result for each set of headers. */
const Variants = z.array(
  z.object({
    /** The names of the headers, without their folders. */
    headers: z.array(z.string()),
    fingerprint: z.string(),
    product: z.string(),
    diagnostics: z.array(Diagnostic),
  }),
);
const MAX_VARIANTS = 16;

/**
 * Covers every file that has one of these names, in any folder and any case: a header that was not
 * read can still matter, by hiding one that was.
 */
function fingerprintOf(headers: readonly string[], files: Files): string {
  const names = new Set(headers);
  const found = [...files].filter(([name]) => names.has(fileOf(name).toLowerCase()));
  return hashOf(JSON.stringify(found.map(([name, bytes]) => [name, hashOf(bytes)])));
}

export class StepCache {
  private readonly settings: string;
  private readonly written: string[] = [];

  /** `settings` covers all that could change a step's result and is not in the step. */
  constructor(
    private readonly store: BuildStore,
    settings: unknown,
  ) {
    this.settings = hashOf(JSON.stringify(settings));
  }

  /** Call this for each file that the build makes. */
  noteWrite(name: string): void {
    this.written.push(name);
  }

  /** The step's stored result, or else that of `work`. */
  async resultOf(step: Step, files: Files, work: () => Promise<StepResult>): Promise<StepResult> {
    const writtenBefore = this.written.length;
    const inputs = inputsOf(step).map((name) => hashOf(files.get(name) ?? ''));
    const key = hashOf(JSON.stringify([this.settings, step, inputs]));
    const variants = (await this.store.readRecord(key, Variants)) ?? [];
    const match = variants.find((v) => v.fingerprint === fingerprintOf(v.headers, files));
    const stored = match && (await this.store.get(match.product));
    if (stored) return { bytes: stored, diagnostics: match.diagnostics };

    const result = await work();
    const { bytes, diagnostics, headers: paths = [] } = result;
    if (!bytes || paths === 'unknown') return result;
    const headers = [...new Set(paths.map((name) => fileOf(name).toLowerCase()))];
    const fingerprint = fingerprintOf(headers, files);
    // Another job may have written a file meanwhile, and the tool may have read either version.
    const wasRead = (name: string): boolean =>
      inputsOf(step).includes(name) || headers.includes(fileOf(name).toLowerCase());
    if (!this.written.slice(writtenBefore).some(wasRead)) {
      const variant = { headers, fingerprint, product: await this.store.put(bytes), diagnostics };
      const others = variants.filter((other) => other !== match);
      await this.store.writeRecord(key, [variant, ...others].slice(0, MAX_VARIANTS));
    }
    return result;
  }
}
