/** Runs an exam on this computer: one student's attempt at a time, from sign-in to receipt. */
import { stat } from 'node:fs/promises';
import path from 'node:path';
import pLimit from 'p-limit';
import { LabError } from '../../protocol/errors.ts';
import type { ExamStatus } from '../../protocol/exam.ts';
import { zipNameFor } from '../../protocol/hand-in.ts';
import { courseOf } from '../course/course.ts';
import { startCourse } from '../course/follow-course.ts';
import { parseStudentNumbers } from '../hand-in/student-numbers.ts';
import { writeHandIn, type WrittenHandIn } from '../hand-in/write-hand-in.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { toLabError } from '../platform/system-errors.ts';
import { STARTER } from '../workspace/open-tree.ts';
import type { ExamPolicy } from '../course/policy.ts';
import { verifyProctorCode } from './proctor-code.ts';
import { restoreWorkspace } from './restore-workspace.ts';
import { ExamFolder, type StoredAttempt } from './exam-folder.ts';
import { messages } from './messages.ts';

/** What an exam needs from the lab. */
export interface ExamHost {
  open(root: string): Promise<unknown>;
  /** Refuses further changes at once, and resolves when pending saves are on disk. */
  close(): Promise<void>;
  /** Resets the settings that would affect the next student. */
  clear(): Promise<void>;
  announce(status: ExamStatus): void;
}

const MINUTE_MS = 60_000;
/** The clock is read this often, since one long timer would run late on a computer that slept. */
const TICK_MS = 250;
const RETRY_MS = 3000;
/** A save that began before the deadline ends within this time, even on a slow disk. */
const GRACE_MS = 5000;
/** A save that the window sent at the deadline reaches the host within this time. */
const TRANSIT_MS = 1000;

export class Exam {
  private readonly folder: ExamFolder;
  private readonly queue = pLimit(1);
  private record: StoredAttempt | undefined;
  private failure: { message: string; at: number } | undefined;
  private ending = false;
  private timer: NodeJS.Timeout | undefined;

  constructor(
    readonly policy: ExamPolicy,
    private readonly rehearsal: boolean,
    private readonly host: ExamHost,
  ) {
    this.folder = new ExamFolder(policy.folder);
  }

  /** Resumes the attempt that was in progress when the lab last quit. */
  async resume(): Promise<void> {
    const expiredStart = Date.now() - (this.policy.minutes ?? 0) * MINUTE_MS;
    const record = (this.record = await this.folder.readOrRecover(expiredStart));
    if (record && !record.over && !this.isDue(record)) await this.open(record);
    await this.enforceDeadline();
    this.timer = setInterval(() => void this.enforceDeadline(), TICK_MS).unref();
  }

  async stop(): Promise<void> {
    clearInterval(this.timer);
    await this.queue(() => undefined);
  }

  get status(): ExamStatus {
    const { title, hints, checks, deadline = null, minutes = null } = this.policy;
    const { record, rehearsal } = this;
    const current = record && {
      ids: record.ids,
      deadline: this.deadlineOf(record),
      over: record.over,
      receipt: record.receipt,
      failure: this.failure?.message ?? null,
    };
    return { title, rehearsal, deadline, minutes, hints, checks, attempt: current ?? null };
  }

  /** Checks the clock itself, since `end` may be queued behind a hand-in or a proctor's code check. */
  requireTimeLeft(): void {
    if (this.record && Date.now() >= this.deadlineOf(this.record) + TRANSIT_MS)
      throw new LabError('invalid', messages.over);
  }

  begin(typed: readonly string[]): Promise<void> {
    return this.change(async () => {
      if (this.record) throw new LabError('conflict', messages.alreadyStarted);
      if (await this.folder.read())
        throw new LabError('conflict', messages.otherLab(this.policy.folder));
      const ids = parseStudentNumbers(typed);
      if (Date.now() >= (this.policy.deadline ?? Infinity))
        throw new LabError('invalid', messages.tooLate);
      await this.requireFirstAttempt(ids);

      await this.folder.archiveCurrent();
      await startCourse(this.folder.workspace(ids));
      const record = { ids, startedAt: Date.now(), extendedTo: null, over: false, receipt: null };
      await this.store(record);
      await this.open(record);
    });
  }

  /** The student may go on working, and hand in again. */
  handIn(): Promise<WrittenHandIn> {
    return this.change(() => {
      if (this.attempt.over) throw new LabError('invalid', messages.over);
      return this.writeHandIn(this.attempt);
    });
  }

  finish(): Promise<void> {
    return this.change(() => this.end());
  }

  extend(code: string, minutes: number): Promise<void> {
    return this.change(async () => {
      await verifyProctorCode(code, this.policy.proctorCode);
      const { attempt } = this;
      const extendedTo = Math.max(this.deadlineOf(attempt), Date.now()) + minutes * MINUTE_MS;
      await this.store({ ...attempt, extendedTo, over: false });
      this.failure = undefined;
      if (attempt.over) await this.open(attempt);
    });
  }

  /** The work and the deadline stay. A hand-in that was written is written again, under the new name. */
  correct(code: string, typed: readonly string[]): Promise<void> {
    return this.change(async () => {
      await verifyProctorCode(code, this.policy.proctorCode);
      const [{ attempt }, ids] = [this, parseStudentNumbers(typed)];
      if (ids.join() === attempt.ids.join()) return;
      await this.requireFirstAttempt(ids);
      await this.prepareWorkspace(attempt);
      await this.host.close();
      const correctedFrom = [...(attempt.correctedFrom ?? []), attempt.ids];
      try {
        await this.store({ ...attempt, ids, correctedFrom, receipt: null });
        await this.folder.renameWorkspace(this.attempt);
      } catch (error) {
        if (this.record !== attempt) await this.store(attempt);
        throw error;
      } finally {
        if (!attempt.over) await this.open(this.attempt);
      }
      if (attempt.over) await this.end();
      else if (attempt.receipt) await this.writeHandIn(this.attempt);
    });
  }

  reset(code: string): Promise<void> {
    return this.change(async () => {
      await verifyProctorCode(code, this.policy.proctorCode);
      await this.end();
      if (this.failure) throw new LabError('unavailable', this.failure.message);
      await this.folder.archiveCurrent(this.attempt.ids);
      this.record = undefined;
      await this.host.clear();
    });
  }

  private get attempt(): StoredAttempt {
    if (!this.record) throw new LabError('invalid', messages.noStudent);
    return this.record;
  }

  private async requireFirstAttempt(ids: readonly string[]): Promise<void> {
    const earlier = await this.folder.archivedIds();
    const repeated = ids.find((id) => earlier.includes(id));
    if (repeated) throw new LabError('exists', messages.alreadyTaken(repeated));
  }

  private deadlineOf({ startedAt, extendedTo }: StoredAttempt): number {
    const { deadline = Infinity, minutes = Infinity } = this.policy;
    return Math.max(Math.min(deadline, startedAt + minutes * MINUTE_MS), extendedTo ?? 0);
  }

  private isDue(record: StoredAttempt): boolean {
    if (!record.over) return Date.now() >= this.deadlineOf(record);
    return record.receipt === null && Date.now() - (this.failure?.at ?? 0) >= RETRY_MS;
  }

  private async enforceDeadline(): Promise<void> {
    if (!this.record || !this.isDue(this.record) || this.ending) return;
    this.ending = true;
    await this.change(async () => {
      // A proctor may have given more time meanwhile.
      if (this.record && this.isDue(this.record)) await this.end();
    }).finally(() => (this.ending = false));
  }

  private change<T>(operation: () => Promise<T>): Promise<T> {
    return this.queue(() =>
      this.leaveIfArchived()
        .then(operation)
        .finally(() => this.host.announce(this.status)),
    );
  }

  /** Another lab on the same folder may have reset the exam; `current/` is then someone else's. */
  private async leaveIfArchived(): Promise<void> {
    if (!this.record) return;
    const stored = await this.folder.read().catch(() => undefined);
    if (stored?.ids[0] === this.record.ids[0]) return;
    const archived = await this.folder.archivedIds().catch((): string[] => []);
    if (!archived.includes(this.record.ids[0])) return;
    this.record = this.failure = undefined;
    await this.host.close();
  }

  private async prepareWorkspace(record: StoredAttempt): Promise<string> {
    await this.folder.renameWorkspace(record);
    await restoreWorkspace(this.folder, record.ids);
    return this.folder.workspace(record.ids);
  }

  private async open(record: StoredAttempt): Promise<unknown> {
    return this.host.open(await this.prepareWorkspace(record));
  }

  private async store(record: StoredAttempt): Promise<void> {
    await this.folder.write(record);
    this.record = record;
  }

  /** The attempt is over even if the disk is full. The hand-in is then retried until it succeeds. */
  private async end(): Promise<void> {
    const { attempt } = this;
    if (attempt.over && attempt.receipt) return;
    const ended = (this.record = { ...attempt, over: true, receipt: null });
    // The window must know before its requests start to fail because no workspace is open.
    this.host.announce(this.status);
    try {
      await this.host.close();
      // If there is no room for the record, there may be for the zip, which replaces an earlier one.
      await this.folder.write(ended).catch(() => undefined);
      await this.writeHandIn(ended);
      this.failure = undefined;
    } catch (error) {
      this.failure = { message: toLabError(error).message, at: Date.now() };
    }
  }

  private async writeHandIn(record: StoredAttempt): Promise<WrittenHandIn> {
    const { ids } = record;
    const root = await this.prepareWorkspace(record);
    const course = await courseOf(root);
    const base = course.base ?? STARTER;
    const written = await writeHandIn({ root, course, ids, base, folder: this.folder.handIns });
    const { sha256, files, reports } = written.summary;
    const zipName = path.basename(written.summary.path);
    await replaceFile(path.join(this.folder.current, zipName), written.zip);
    const formerNames = (record.correctedFrom ?? []).map((each) =>
      zipNameFor(course.zipName, each),
    );
    for (const name of formerNames) if (name !== zipName) await this.folder.withdraw(name);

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
