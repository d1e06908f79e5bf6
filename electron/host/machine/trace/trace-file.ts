import { stat, writeFile } from 'node:fs/promises';
import type { RunTrace } from '../../../../emulator/debug/trace/run-trace.ts';
import { replaceEntry } from '../../platform/replace-file.ts';

/** Writes a trace for Perfetto, and returns its size. The machine must stand still meanwhile. */
export async function writeTrace(file: string, trace: RunTrace): Promise<number> {
  await replaceEntry(file, (temporary) =>
    writeFile(temporary, trace.text(), { flag: 'wx', flush: true }),
  );
  return (await stat(file)).size;
}
