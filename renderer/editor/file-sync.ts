import { messageOf } from '../../electron/protocol/errors.ts';
import type { TextFile } from '../../electron/protocol/workspace.ts';
import { hasCode } from '../core/connection.ts';

export interface Disk {
  read(): Promise<TextFile>;
  write(text: string, revision: string | null): Promise<Omit<TextFile, 'text'>>;
}

export interface TextBuffer {
  getText(): string;
  /** Must be a step that the user can undo. */
  replaceText(text: string): void;
}

/** Why a buffer and its file are apart. Only `failed` mends itself; the rest need a choice. */
export type Trouble =
  | { kind: 'conflict'; theirs: TextFile }
  | { kind: 'deleted' }
  | { kind: 'unreadable'; message: string }
  | { kind: 'failed'; message: string };

export interface SyncStatus {
  dirty: boolean;
  trouble: Trouble | null;
  encoding: string;
  lineEnds: TextFile['lineEnds'];
}

export const AUTOSAVE_MS = 500;
export const RETRY_MS = 3000;

/** Keeps one buffer and one file alike, and never drops either's text without being told to. */
export class FileSync {
  private readonly disk: Disk;
  private readonly buffer: TextBuffer;
  private readonly onStatus: () => void;
  /** What the disk held when the two last agreed. */
  private base: TextFile;
  private trouble: Trouble | null = null;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private lastJob: Promise<void> | null = null;
  private disposed = false;

  constructor(file: TextFile, disk: Disk, buffer: TextBuffer, onStatus: () => void) {
    this.disk = disk;
    this.buffer = buffer;
    this.onStatus = onStatus;
    // The buffer may have evened out stray line ends, which is no edit.
    this.base = { ...file, text: buffer.getText() };
  }

  get status(): SyncStatus {
    const { encoding, lineEnds } = this.base;
    return { dirty: this.dirty, trouble: this.trouble, encoding, lineEnds };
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
      if (this.trouble && this.trouble.kind !== 'failed') return;
      if (this.dirty) await this.write(this.base.revision);
      else this.trouble = null;
    });
  }

  diskChanged(): Promise<void> {
    return this.enqueue(() => this.compare());
  }

  /** Writes the buffer over the file. The version that it replaces is left one undo away. */
  keepMine(): Promise<void> {
    return this.enqueue(async () => {
      if (this.trouble?.kind !== 'conflict') return this.write(null);
      const { theirs } = this.trouble;
      const mine = this.buffer.getText();
      this.adopt(theirs);
      this.buffer.replaceText(mine);
      return this.write(theirs.revision);
    });
  }

  /** Loads the file into the buffer. The version that it replaces is left one undo away. */
  takeTheirs(): Promise<void> {
    return this.enqueue(async () => {
      if (this.trouble?.kind === 'conflict') this.adopt(this.trouble.theirs);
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

  /** Jobs take turns, so the notice of our own write is never mistaken for someone else's. */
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
      this.trouble = null;
      // An undo during the write may have gone back to what was, until now, the saved text.
      if (this.dirty) this.saveAfter(AUTOSAVE_MS);
    } catch (error) {
      this.trouble = { kind: 'failed', message: messageOf(error) };
      if (hasCode(error, 'conflict') || hasCode(error, 'not-found')) await this.compare();
      if (this.trouble?.kind === 'failed') this.saveAfter(RETRY_MS);
    }
  }

  private async compare(): Promise<void> {
    let theirs: TextFile;
    try {
      theirs = await this.disk.read();
    } catch (error) {
      this.trouble = hasCode(error, 'not-found')
        ? { kind: 'deleted' }
        : { kind: 'unreadable', message: messageOf(error) };
      return;
    }
    if (this.disposed) return;
    if (theirs.revision === this.base.revision) {
      if (!this.trouble || this.trouble.kind === 'failed') return;
      this.trouble = null;
      this.saveAfter(AUTOSAVE_MS);
    } else if (!this.dirty || theirs.text === this.buffer.getText()) this.adopt(theirs);
    else this.trouble = { kind: 'conflict', theirs };
  }

  private adopt(file: TextFile): void {
    if (file.text !== this.buffer.getText()) this.buffer.replaceText(file.text);
    this.base = { ...file, text: this.buffer.getText() };
    this.trouble = null;
  }
}
