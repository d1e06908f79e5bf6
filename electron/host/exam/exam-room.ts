/** Takes one candidate after another from their student number to their receipt. */
import { stat } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { LabError } from '../../protocol/errors.ts';
import type { ExamStatus } from '../../protocol/exam.ts';
import { courseOf } from '../course/course.ts';
import { startCourse } from '../course/follow-course.ts';
import { parseStudentNumbers } from '../hand-in/student-numbers.ts';
import { writeHandIn, type WrittenHandIn } from '../hand-in/write-hand-in.ts';
import { replaceFile } from '../replace-file.ts';
import { toLabError } from '../system-errors.ts';
import { STARTER } from '../workspace/open-tree.ts';
import type { ExamPolicy } from './policy.ts';
import { demandCode } from './proctor-code.ts';
import { SittingFiles, type SittingRecord } from './sitting-files.ts';
import { words } from './words.ts';

/** The lab, as an exam needs it. */
export interface Desk {
  open(root: string): Promise<unknown>;
  /** Refuses further changes at once, and resolves when those under way are on disk. */
  close(): Promise<void>;
  announce(status: ExamStatus): void;
}

const MINUTE_MS = 60_000;
/** The clock is read this often, since one long timer would run late on a computer that slept. */
const TICK_MS = 250;
const RETRY_MS = 3000;
/** Saves that were under way at the deadline end within this, on the slowest disk. */
const GRACE_MS = 5000;

export class ExamRoom {
  private readonly files: SittingFiles;
  private readonly inTurn = pLimit(1);
  private record: SittingRecord | undefined;
  private failure: { message: string; at: number } | undefined;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly policy: ExamPolicy,
    private readonly rehearsal: boolean,
    private readonly desk: Desk,
  ) {
    this.files = new SittingFiles(policy.folder);
  }

  /** Carries on with the sitting that was under way when the lab last ended. */
  async resume(): Promise<void> {
    const record = (this.record = await this.files.read());
    if (record && !record.over && !this.isDue(record)) await this.open(record);
    await this.keepDeadline();
    this.timer = setInterval(() => void this.keepDeadline(), TICK_MS).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.inTurn(() => undefined);
  }

  get status(): ExamStatus {
    const { title, hints, checks, deadline = null, minutes = null } = this.policy;
    const { record, rehearsal } = this;
    const sitting = record && {
      ids: record.ids,
      deadline: this.deadlineOf(record),
      over: record.over,
      receipt: record.receipt,
      failure: this.failure?.message ?? null,
    };
    return { title, rehearsal, deadline, minutes, hints, checks, sitting: sitting ?? null };
  }

  begin(typed: readonly string[]): Promise<void> {
    return this.change(async () => {
      if (this.record) throw new LabError('conflict', words.seatTaken);
      const ids = parseStudentNumbers(typed);
      if (Date.now() >= (this.policy.deadline ?? Infinity))
        throw new LabError('invalid', words.tooLate);
      const earlier = await this.files.archivedIds();
      const repeated = ids.find((id) => earlier.includes(id));
      if (repeated) throw new LabError('exists', words.satAlready(repeated));

      await this.files.archiveCurrent();
      await startCourse(this.files.workspace(ids));
      const record = { ids, startedAt: Date.now(), extendedTo: null, over: false, receipt: null };
      await this.store(record);
      await this.open(record);
    });
  }

  /** The candidate may go on working, and hand in again. */
  handIn(): Promise<WrittenHandIn> {
    return this.change(() => {
      if (this.sitting.over) throw new LabError('invalid', words.over);
      return this.writeHandIn(this.sitting);
    });
  }

  finish(): Promise<void> {
    return this.change(() => this.end());
  }

  extend(code: string, minutes: number): Promise<void> {
    return this.change(async () => {
      await demandCode(code, this.policy.proctorCode);
      const { sitting } = this;
      const extendedTo = Math.max(this.deadlineOf(sitting), Date.now()) + minutes * MINUTE_MS;
      await this.store({ ...sitting, extendedTo, over: false });
      this.failure = undefined;
      if (sitting.over) await this.open(sitting);
    });
  }

  reset(code: string): Promise<void> {
    return this.change(async () => {
      await demandCode(code, this.policy.proctorCode);
      await this.end();
      if (this.failure) throw new LabError('unavailable', this.failure.message);
      await this.files.archiveCurrent(this.sitting.ids);
      this.record = undefined;
    });
  }

  private get sitting(): SittingRecord {
    if (!this.record) throw new LabError('invalid', words.noCandidate);
    return this.record;
  }

  private deadlineOf({ startedAt, extendedTo }: SittingRecord): number {
    const { deadline = Infinity, minutes = Infinity } = this.policy;
    return Math.max(Math.min(deadline, startedAt + minutes * MINUTE_MS), extendedTo ?? 0);
  }

  private isDue(record: SittingRecord): boolean {
    if (!record.over) return Date.now() >= this.deadlineOf(record);
    return record.receipt === null && Date.now() - (this.failure?.at ?? 0) >= RETRY_MS;
  }

  private async keepDeadline(): Promise<void> {
    if (!this.record || !this.isDue(this.record) || this.inTurn.activeCount > 0) return;
    await this.change(() => this.end());
  }

  private change<T>(operation: () => Promise<T>): Promise<T> {
    return this.inTurn(() => operation().finally(() => this.desk.announce(this.status)));
  }

  private open({ ids }: SittingRecord): Promise<unknown> {
    return this.desk.open(this.files.workspace(ids));
  }

  private async store(record: SittingRecord): Promise<void> {
    await this.files.write(record);
    this.record = record;
  }

  /** The sitting is over even if the disk is full. Its hand-in is then tried until it is written. */
  private async end(): Promise<void> {
    const { sitting } = this;
    if (sitting.over && sitting.receipt) return;
    const ended = (this.record = { ...sitting, over: true, receipt: null });
    try {
      await this.desk.close();
      await this.writeHandIn(ended);
      this.failure = undefined;
    } catch (error) {
      this.failure = { message: toLabError(error).message, at: Date.now() };
    }
  }

  private async writeHandIn(record: SittingRecord): Promise<WrittenHandIn> {
    const { ids } = record;
    const root = this.files.workspace(ids);
    const course = await courseOf(root);
    const base = course.base ?? STARTER;
    const written = await writeHandIn({ root, course, ids, base, folder: this.files.handIns });
    const { sha256, files, reports } = written.summary;
    const zipName = path.basename(written.summary.path);
    await replaceFile(path.join(this.files.current, zipName), written.zip);

    const lateFiles: string[] = [];
    for (const file of [...files.map((change) => change.path), ...reports]) {
      const { mtimeMs } = await stat(path.join(root, file));
      if (mtimeMs > this.deadlineOf(record) + GRACE_MS) lateFiles.push(file);
    }
    const receipt = { zipName, sha256, files: files.length, writtenAt: Date.now(), lateFiles };
    await this.store({ ...record, receipt });
    return written;
  }
}
