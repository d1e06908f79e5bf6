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
import { replaceFile } from '../platform/replace-file.ts';
import { toLabError } from '../platform/system-errors.ts';
import { STARTER } from '../workspace/open-tree.ts';
import type { ExamPolicy } from '../course/policy.ts';
import { demandCode } from '../course/proctor-code.ts';
import { restoreWorkspace } from './restore-workspace.ts';
import { SittingFiles, type SittingRecord } from './sitting-files.ts';
import { messages } from './messages.ts';

/** The lab, as an exam needs it. */
export interface Desk {
  open(root: string): Promise<unknown>;
  /** Refuses further changes at once, and resolves when those under way are on disk. */
  close(): Promise<void>;
  /** Forgets what a candidate has chosen that would change the next one's exam. */
  clear(): Promise<void>;
  announce(status: ExamStatus): void;
}

const MINUTE_MS = 60_000;
/** The clock is read this often, since one long timer would run late on a computer that slept. */
const TICK_MS = 250;
const RETRY_MS = 3000;
/** Saves that were under way at the deadline end within this, on the slowest disk. */
const GRACE_MS = 5000;
/** A save that the window sent at the deadline has reached the lab within this. */
const TRANSIT_MS = 1000;

export class ExamRoom {
  private readonly files: SittingFiles;
  private readonly inTurn = pLimit(1);
  private record: SittingRecord | undefined;
  private failure: { message: string; at: number } | undefined;
  private ending = false;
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
    const endingNow = Date.now() - (this.policy.minutes ?? 0) * MINUTE_MS;
    const record = (this.record = await this.files.readOrMend(endingNow));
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

  /** The sitting's end may be waiting its turn behind a hand-in, or a guess at the proctor's code. */
  demandTime(): void {
    if (this.record && Date.now() >= this.deadlineOf(this.record) + TRANSIT_MS)
      throw new LabError('invalid', messages.over);
  }

  begin(typed: readonly string[]): Promise<void> {
    return this.change(async () => {
      if (this.record) throw new LabError('conflict', messages.seatTaken);
      if (await this.files.read())
        throw new LabError('conflict', messages.otherLab(this.policy.folder));
      const ids = parseStudentNumbers(typed);
      if (Date.now() >= (this.policy.deadline ?? Infinity))
        throw new LabError('invalid', messages.tooLate);
      const earlier = await this.files.archivedIds();
      const repeated = ids.find((id) => earlier.includes(id));
      if (repeated) throw new LabError('exists', messages.satAlready(repeated));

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
      if (this.sitting.over) throw new LabError('invalid', messages.over);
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
      await this.desk.clear();
    });
  }

  private get sitting(): SittingRecord {
    if (!this.record) throw new LabError('invalid', messages.noCandidate);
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
    if (!this.record || !this.isDue(this.record) || this.ending) return;
    this.ending = true;
    await this.change(async () => {
      // A proctor may have given more time meanwhile.
      if (this.record && this.isDue(this.record)) await this.end();
    }).finally(() => (this.ending = false));
  }

  private change<T>(operation: () => Promise<T>): Promise<T> {
    return this.inTurn(() =>
      this.leaveIfArchived()
        .then(operation)
        .finally(() => this.desk.announce(this.status)),
    );
  }

  /** Another lab on the same folder may have reset it, and `current/` is then somebody else's. */
  private async leaveIfArchived(): Promise<void> {
    if (!this.record) return;
    const stored = await this.files.read().catch(() => undefined);
    if (stored?.ids[0] === this.record.ids[0]) return;
    const archived = await this.files.archivedIds().catch((): string[] => []);
    if (!archived.includes(this.record.ids[0])) return;
    this.record = this.failure = undefined;
    await this.desk.close();
  }

  private async open({ ids }: SittingRecord): Promise<unknown> {
    await restoreWorkspace(this.files, ids);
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
    // Before any request of the window's fails for want of a workspace.
    this.desk.announce(this.status);
    try {
      await this.desk.close();
      // If there is no room for the record, there may be for the zip, which replaces an earlier one.
      await this.files.write(ended).catch(() => undefined);
      await this.writeHandIn(ended);
      this.failure = undefined;
    } catch (error) {
      this.failure = { message: toLabError(error).message, at: Date.now() };
    }
  }

  private async writeHandIn(record: SittingRecord): Promise<WrittenHandIn> {
    const { ids } = record;
    const root = this.files.workspace(ids);
    await restoreWorkspace(this.files, ids);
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
