/** Stores each submission's result, so that grading can be stopped and resumed. */
import { existsSync } from 'node:fs';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { Diagnostic } from '../../protocol/build.ts';
import { CheckCause, CheckResult } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { ChangedFile, GradeStatus } from '../../protocol/grading.ts';
import { count, z } from '../../protocol/schema.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { readStored, writeStored } from '../platform/stored-json.ts';
import { withSubject } from '../platform/system-errors.ts';
import { CommitSummary } from './archives/commit-summary.ts';
import { STATE_FOLDER } from './reports-folder.ts';
import { ChangedCode } from './similarity/changed-code.ts';

const FileDiff = ChangedFile.extend({
  omitted: z.enum(['binary', 'large']).nullable(),
  /** Each line starts with a plus, a minus or a space. */
  hunks: z.array(z.object({ oldStart: count, newStart: count, lines: z.array(z.string()) })),
});
export type FileDiff = z.infer<typeof FileDiff>;

const Result = z.object({
  status: GradeStatus.exclude(['waiting', 'running']),
  score: z.number().nullable(),
  maxScore: z.number().nullable(),
  notes: z.array(z.string()),
  /** The names of the zips and folders inside it, outermost first. They may have student numbers. */
  innerNames: z.array(z.string()),
  checks: z.array(CheckResult),
  diagnostics: z.array(Diagnostic),
  diffs: z.array(FileDiff),
  /** How many changed files are not in `diffs`. */
  moreChanges: count,
  documents: z.array(
    z.object({
      /** Its path in the submission. */
      name: z.string(),
      /** Detected from its bytes. `bin` is for a file that is not safe to open automatically. */
      type: z.enum(['pdf', 'docx', 'odt', 'png', 'jpg', 'txt', 'bin']),
      /** Its beginning, if it is text. */
      text: z.string().nullable(),
    }),
  ),
  // Release 0.1.0 stored none of the following.
  /** Whether it has only a report, or nothing. */
  hasNoCode: z.boolean().optional(),
  /** Whether it was made for another assignment. */
  isForOther: z.boolean().optional(),
  /** The same for two submissions that give the same source files. */
  codeDigest: z.string().optional(),
  /** When the newest file in its archive was changed, in milliseconds since 1970. */
  lastChanged: z.number().optional(),
  commits: CommitSummary.optional(),
  /** What it is compared by, for similarity. */
  code: ChangedCode.optional(),
  causes: z.array(CheckCause).optional(),
});
export type Result = z.infer<typeof Result>;

const FORMAT = { version: 1, schema: Result };

/** A result, with the bytes of each of its documents. */
export interface Graded {
  readonly result: Result;
  readonly attachments: readonly Uint8Array[];
}

export function unscored(status: Result['status'], notes: string[]): Result {
  const nothing = { innerNames: [], checks: [], diagnostics: [], diffs: [], documents: [] };
  return { status, score: null, maxScore: null, notes, moreChanges: 0, ...nothing };
}

/** The changed files, without their diffs. */
export function changesOf({ diffs }: Result): ChangedFile[] {
  return diffs.map(({ path, kind, added, removed }) => ({ path, kind, added, removed }));
}

export class ResultStore {
  private readonly folder: string;

  constructor(private readonly out: string) {
    this.folder = path.join(out, STATE_FOLDER);
  }

  async create(): Promise<void> {
    await withSubject(this.out, mkdir(this.folder, { recursive: true }));
  }

  attachment(key: string, index: number): string {
    return path.join(this.folder, `${key}-${index + 1}.bin`);
  }

  /** A result that is damaged, or has lost a document, counts as missing. */
  async read(key: string): Promise<Result | undefined> {
    const result = await readStored(this.record(key), FORMAT).catch((error: unknown) => {
      if (error instanceof LabError && error.code === 'invalid') return undefined;
      throw error;
    });
    const isWhole = result?.documents.every((_, at) => existsSync(this.attachment(key, at)));
    return isWhole ? result : undefined;
  }

  async write(key: string, { result, attachments }: Graded): Promise<void> {
    for (const [at, bytes] of attachments.entries())
      await withSubject(this.folder, replaceFile(this.attachment(key, at), bytes));
    await withSubject(this.folder, writeStored(this.record(key), FORMAT, result));
  }

  private record(key: string): string {
    return path.join(this.folder, `${key}.json`);
  }
}
