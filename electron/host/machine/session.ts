import { readFile } from 'node:fs/promises';
import type { BuildReport } from '../../protocol/build.ts';
import type { MachineStatus } from '../../protocol/machine.ts';
import type { Emit } from '../connection.ts';
import { buildTree } from '../toolchain/build-tree.ts';
import type { BuildProducts, BuildRequest } from '../toolchain/types.ts';
import { GuestThread } from './guest-thread.ts';
import type { GuestEvent, GuestImage } from './guest.ts';

const BACKLOG_BYTES = 64 * 1024;
const NO_MACHINE: MachineStatus = { state: 'stopped', boot: null, crash: null };

async function readImage(products: BuildProducts): Promise<GuestImage> {
  const [kernel, diskFile] = await Promise.all([
    readFile(products.kernel),
    readFile(products.disk),
  ]);
  const disk = new Uint8Array(new SharedArrayBuffer(diskFile.length));
  disk.set(diskFile);
  return { kernel, disk, board: products.board, seed: 0 };
}

/** What Run, Stop, Pause and Reset do: the window's build, and the machine booted from it. */
export class Session {
  status = NO_MACHINE;
  lastBuild: BuildReport | null = null;
  thread: GuestThread | undefined;

  private readonly emit: Emit;
  private image: GuestImage | undefined;
  private building: AbortController | undefined;
  private boots = 0;
  private backlog: Uint8Array = new Uint8Array();
  private windowAttached = false;
  private watchingMemory = false;

  constructor(emit: Emit) {
    this.emit = emit;
  }

  /** `harts` is null to follow the tree. Resolves to null when the build is cancelled. */
  async run(request: BuildRequest, harts: number | null): Promise<BuildReport | null> {
    this.halt('building');
    const { signal } = (this.building = new AbortController());
    try {
      const { products, ...report } = await buildTree({
        ...request,
        signal,
        onProgress: (progress) => signal.aborted || this.emit('build.progress', progress),
      });
      const image = products && (await readImage(products));
      signal.throwIfAborted();
      this.lastBuild = report;
      if (image) this.boot(image, harts);
      else this.halt('stopped');
      return report;
    } catch (error) {
      if (signal.aborted) return null;
      this.halt('stopped');
      throw error;
    }
  }

  stop(): void {
    this.halt('stopped');
  }

  pause(): void {
    if (this.status.state === 'running') this.halt('paused');
  }

  resume(): void {
    if (this.status.state !== 'paused') return;
    this.thread?.tell('setPaused', false);
    this.setStatus({ state: 'running' });
  }

  async reset(harts: number | null): Promise<void> {
    const { image } = this;
    if (!image || this.status.state === 'building') return;
    // The old guest must be gone before the new one reads their disk.
    await this.thread?.end();
    if (this.image === image && this.building?.signal.aborted !== false) this.boot(image, harts);
  }

  /** Forgets the build and the machine. */
  async discard(): Promise<void> {
    const { thread } = this;
    this.building?.abort();
    this.thread = this.image = undefined;
    this.lastBuild = null;
    this.backlog = new Uint8Array();
    this.setStatus(NO_MACHINE);
    await thread?.end();
  }

  input(data: Uint8Array): void {
    const { state } = this.status;
    if (state === 'running' || state === 'paused') this.thread?.tell('input', data);
  }

  shown(byteCount: number): void {
    this.thread?.tell('shown', byteCount);
  }

  watchMemory(on: boolean): void {
    this.watchingMemory = on;
    this.thread?.tell('watchMemory', on);
  }

  /** Starts sending output to the window, and returns what came before. */
  attachWindow(): Uint8Array {
    this.windowAttached = true;
    return this.backlog;
  }

  detachWindow(): void {
    this.windowAttached = false;
    this.shown(Infinity);
    this.watchMemory(false);
  }

  private setStatus(changes: Partial<MachineStatus>): void {
    this.status = { ...this.status, ...changes };
    this.emit('machine.status', this.status);
  }

  /** Cancels a build and holds the machine still. It can be looked into until the next boot. */
  private halt(state: MachineStatus['state']): void {
    this.building?.abort();
    this.thread?.tell('setPaused', true);
    this.setStatus({ state });
  }

  private boot(image: GuestImage, harts: number | null): void {
    void this.thread?.end();
    const board = { ...image.board, harts: harts ?? image.board.harts };
    this.building = undefined;
    this.image = image;
    this.backlog = new Uint8Array();
    this.thread = new GuestThread(
      { ...image, board },
      (event) => this.handle(event),
      (error) => {
        this.emit('machine.failed', { message: error.message });
        this.guestEnded({ state: 'stopped' });
      },
    );
    this.watchMemory(this.watchingMemory);
    const boot = { id: ++this.boots, harts: board.harts, ramBytes: board.ramBytes };
    this.setStatus({ state: 'running', boot, crash: null });
  }

  /** News of the last guest's end can arrive after Run was pressed again. */
  private guestEnded(changes: Partial<MachineStatus>): void {
    if (this.status.state !== 'building') this.setStatus(changes);
  }

  private handle(event: GuestEvent): void {
    switch (event.kind) {
      case 'output':
        this.backlog = Buffer.concat([this.backlog, event.data]).subarray(-BACKLOG_BYTES);
        if (this.windowAttached) this.emit('console.output', { data: event.data });
        else this.shown(event.data.length);
        break;
      case 'memory':
        if (this.watchingMemory) this.emit('memory.update', event.update);
        break;
      case 'crash':
        this.guestEnded({ state: 'crashed', crash: event.crash });
        break;
      case 'poweroff':
        this.guestEnded({ state: 'stopped' });
        break;
    }
  }
}
