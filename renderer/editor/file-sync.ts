import { messageOf } from '../../electron/protocol/errors.ts';
import type { TextFile } from '../../electron/protocol/workspace.ts';
import { hasCode } from '../core/index.ts';

export interface Disk {
  read(): Promise<TextFile>;
  write(text: string, revision: string | null): Promise<Omit<TextFile, 'text'>>;
}

export interface TextBuffer {
  getText(): string;
  /** Must be a step that the user can undo. */
  replaceText(text: string): void;
}

/** Why a buffer and its file differ. Only `failed` is retried; the others need the user's choice. */
export type SyncProblem =
  | { kind: 'conflict'; theirs: TextFile }
  | { kind: 'deleted' }
  | { kind: 'unreadable'; message: string }
  | { kind: 'failed'; message: string };

export interface SyncStatus {
  dirty: boolean;
  problem: SyncProblem | null;
  encoding: string;
  lineEnds: TextFile['lineEnds'];
}

export const AUTOSAVE_MS = 500;
export const RETRY_MS = 3000;

/** Keeps a buffer and its file in sync, and never discards either text unless asked to. */
export class FileSync {
  /** What the disk held when the two last agreed. */
  private base: TextFile;
  private problem: SyncProblem | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private lastJob: Promise<void> | null = null;
  private disposed = false;

  constructor(
    file: TextFile,
    private readonly disk: Disk,
    private readonly buffer: TextBuffer,
    private readonly onStatus: () => void,
  ) {
    // The buffer may have normalised mixed line endings, which does not count as an edit.
    this.base = { ...file, text: buffer.getText() };
  }

  get status(): SyncStatus {
    const { encoding, lineEnds } = this.base;
    return { dirty: this.dirty, problem: this.problem, encoding, lineEnds };
  }

  /** Whether a read or write is under way, so that a save would have to wait its turn. */
  get busy(): boolean {
    return this.lastJob !== null;
  }

  edited(): void {
    this.saveAfter(AUTOSAVE_MS);
    this.onStatus();
  }

  /** When nothing is under way, the write is sent before this returns: unloading relies on that. */
  save(): Promise<void> {
    clearTimeout(this.timer);
    return this.enqueue(async () => {
      if (this.problem && this.problem.kind !== 'failed') return;
      if (this.dirty) await this.write(this.base.revision);
      else this.problem = null;
    });
  }

  diskChanged(): Promise<void> {
    return this.enqueue(() => this.compare());
  }

  /** Writes the buffer over the file. Undo brings back the replaced version. */
  keepMine(): Promise<void> {
    return this.enqueue(async () => {
      if (this.problem?.kind !== 'conflict') return this.write(null);
      const { theirs } = this.problem;
      const mine = this.buffer.getText();
      this.adopt(theirs);
      this.buffer.replaceText(mine);
      return this.write(theirs.revision);
    });
  }

  /** Loads the file into the buffer. Undo brings back the replaced version. */
  takeTheirs(): Promise<void> {
    return this.enqueue(async () => {
      if (this.problem?.kind === 'conflict') this.adopt(this.problem.theirs);
      await this.compare();
    });
  }

  dispose(): void {
    this.disposed = true;
    clearTimeout(this.timer);
  }

  private get dirty(): boolean {
    return !this.disposed && this.buffer.getText() !== this.base.text;
  }

  private saveAfter(milliseconds: number): void {
    clearTimeout(this.timer);
    if (!this.disposed) this.timer = setTimeout(() => void this.save(), milliseconds);
  }

  /** Jobs run in order, so the change event for our own write is never taken for an outside edit. */
  private enqueue(job: () => Promise<void>): Promise<void> {
    const run = async (): Promise<void> => (this.disposed ? undefined : job());
    const done = (this.lastJob ? this.lastJob.then(run, run) : run()).finally(() => {
      if (this.lastJob === done) this.lastJob = null;
      if (!this.disposed) this.onStatus();
    });
    this.lastJob = done;
    return done;
  }

  private async write(revision: string | null): Promise<void> {
    const text = this.buffer.getText();
    try {
      this.base = { ...(await this.disk.write(text, revision)), text };
      this.problem = null;
      // An undo during the write may have gone back to what was, until now, the saved text.
      if (this.dirty) this.saveAfter(AUTOSAVE_MS);
    } catch (error) {
      this.problem = { kind: 'failed', message: messageOf(error) };
      if (hasCode(error, 'conflict') || hasCode(error, 'not-found')) await this.compare();
      if (this.problem?.kind === 'failed') this.saveAfter(RETRY_MS);
    }
  }

  private async compare(): Promise<void> {
    let theirs: TextFile;
    try {
      theirs = await this.disk.read();
    } catch (error) {
      this.problem = hasCode(error, 'not-found')
        ? { kind: 'deleted' }
        : { kind: 'unreadable', message: messageOf(error) };
      return;
    }
    if (this.disposed) return;
    if (theirs.revision === this.base.revision) {
      if (!this.problem || this.problem.kind === 'failed') return;
      this.problem = null;
      this.saveAfter(AUTOSAVE_MS);
    } else if (!this.dirty || theirs.text === this.buffer.getText()) this.adopt(theirs);
    else this.problem = { kind: 'conflict', theirs };
  }

  private adopt(file: TextFile): void {
    if (file.text !== this.buffer.getText()) this.buffer.replaceText(file.text);
    this.base = { ...file, text: this.buffer.getText() };
    this.problem = null;
  }
}
