/**
 * An exam's folder. `current/` is the attempt in progress, and one rename moves it to `archive/`.
 * `hand-ins/` collects a zip for each attempt, ready for `grade`.
 */
import { existsSync } from 'node:fs';
import { copyFile, mkdir, readdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { Receipt } from '../../protocol/exam.ts';
import { z } from '../../protocol/schema.ts';
import { renameWithRetries } from '../platform/replace-file.ts';
import { readStored, writeStored } from '../platform/stored-json.ts';
import { unlessMissing } from '../platform/system-errors.ts';
import { unusedPath } from '../workspace/write-tree.ts';

const Ids = z.array(z.string().regex(/^\d+$/)).min(1);
const AttemptRecord = z.object({
  ids: Ids,
  /** The numbers that the attempt had before a proctor corrected them, oldest first. */
  correctedFrom: z.array(Ids).optional(),
  startedAt: z.number(),
  /** The deadline that a proctor has set. It applies if it is later than the policy's. */
  extendedTo: z.number().nullable(),
  over: z.boolean(),
  receipt: Receipt.nullable(),
});
export type StoredAttempt = z.infer<typeof AttemptRecord>;
const FORMAT = { version: 1, schema: AttemptRecord };

export class ExamFolder {
  readonly handIns: string;
  readonly current: string;
  readonly archive: string;
  private readonly recordFile: string;

  constructor(folder: string) {
    this.handIns = path.join(folder, 'hand-ins');
    this.current = path.join(folder, 'current');
    this.archive = path.join(folder, 'archive');
    this.recordFile = path.join(this.current, 'sitting.json');
  }

  workspace(ids: readonly string[]): string {
    return path.join(this.current, ids.join('_'));
  }

  read(): Promise<StoredAttempt | undefined> {
    return readStored(this.recordFile, FORMAT);
  }

  /**
   * Treats a damaged record as an attempt that is over: the work is then handed in, and the proctor
   * decides how much time is left.
   */
  async readOrRecover(startedAt: number): Promise<StoredAttempt | undefined> {
    try {
      return await this.read();
    } catch (error) {
      if (!(error instanceof LabError && error.code === 'invalid')) throw error;
      const name = (await readdir(this.current)).find((each) => /^\d+(_\d+)?$/.test(each));
      if (name === undefined) throw error;
      await copyFile(this.recordFile, `${this.recordFile}.damaged`).catch(() => undefined);
      return { ids: name.split('_'), startedAt, extendedTo: null, over: true, receipt: null };
    }
  }

  write(record: StoredAttempt): Promise<void> {
    return writeStored(this.recordFile, FORMAT, record);
  }

  /** A correction is recorded first, so this completes it even after a crash. */
  async renameWorkspace({ ids, correctedFrom = [] }: StoredAttempt): Promise<void> {
    const former = correctedFrom
      .map((each) => this.workspace(each))
      .findLast((each) => existsSync(each));
    if (former && !existsSync(this.workspace(ids)))
      await renameWithRetries(former, this.workspace(ids));
  }

  /** Takes back a zip of this attempt's, which names the wrong student. A copy stays for its receipt. */
  async withdraw(zipName: string): Promise<void> {
    const copy = path.join(this.current, zipName);
    if (!existsSync(copy)) return;
    await rm(path.join(this.handIns, zipName), { force: true });
    await renameWithRetries(copy, unusedPath(`${copy}.withdrawn`));
  }

  /** The student numbers of the archived attempts. */
  async archivedIds(): Promise<string[]> {
    const names = (await unlessMissing(readdir(this.archive))) ?? [];
    return names.flatMap((name) => /Z_([\d_]+)/.exec(name)?.[1].split('_') ?? []);
  }

  /** Without `ids`, archives what an interrupted start left behind. */
  async archiveCurrent(ids: readonly string[] = []): Promise<void> {
    if (!existsSync(this.current)) return;
    const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
    await mkdir(this.archive, { recursive: true });
    await renameWithRetries(
      this.current,
      unusedPath(path.join(this.archive, [time, ...ids].join('_'))),
    );
  }
}
