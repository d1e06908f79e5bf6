/** Remembers what each compile and link made. Contents decide, never a file's date. */
import { z } from 'zod';
import { Diagnostic } from '../../../protocol/build.ts';
import { type BuildCache, hashOf } from '../cache.ts';
import { inputsOf, type Step } from '../plan/plan.ts';
import type { Files } from '../sources.ts';
import type { StepResult } from './clang.ts';

const Entry = z.object({
  key: z.string(),
  /** The hash of every file that the step read. */
  inputs: z.array(z.tuple([z.string(), z.string()])),
  product: z.string().regex(/^[\da-f]+$/),
  diagnostics: z.array(Diagnostic),
});
type Entry = z.infer<typeof Entry>;

/** By the path of the step's output. */
const Entries = z.array(z.tuple([z.string(), Entry]));

export class StepCache {
  private constructor(
    private readonly cache: BuildCache,
    private readonly settings: string,
    private readonly entries: Map<string, Entry>,
  ) {}

  /** `settings` stands for all that could change a step's result and is not in the step. */
  static async load(cache: BuildCache, settings: unknown): Promise<StepCache> {
    const entries = new Map(await cache.readRecord(Entries));
    return new StepCache(cache, hashOf(JSON.stringify(settings)), entries);
  }

  async resultOf(step: Step, files: Files, work: () => Promise<StepResult>): Promise<StepResult> {
    const key = hashOf(this.settings + JSON.stringify(step));
    const current = (name: string): string | undefined => {
      const bytes = files.get(name);
      return bytes && hashOf(bytes);
    };
    const entry = this.entries.get(step.output);
    if (entry?.key === key && entry.inputs.every(([name, hash]) => current(name) === hash)) {
      const bytes = await this.cache.get(entry.product);
      if (bytes) return { bytes, diagnostics: entry.diagnostics };
    }

    const result = await work();
    if (result.bytes && result.headers !== 'unknown') {
      // A header included in the wrong case is not among `files`, so its step is always redone.
      const names = new Set([...inputsOf(step), ...(result.headers ?? [])]);
      this.entries.set(step.output, {
        key,
        inputs: [...names].map((name) => [name, current(name) ?? 'unknown']),
        product: await this.cache.put(result.bytes),
        diagnostics: [...result.diagnostics],
      });
    }
    return result;
  }

  /** Keeps only the steps that make `outputs`. */
  save(outputs: ReadonlySet<string>): Promise<void> {
    const kept = [...this.entries].filter(([output]) => outputs.has(output));
    return this.cache.writeRecord(
      kept,
      kept.map(([, entry]) => entry.product),
    );
  }
}
