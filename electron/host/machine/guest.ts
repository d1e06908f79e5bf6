import { Inspector } from '../../../emulator/inspect/inspector.ts';
import type { Machine } from '../../../emulator/machine.ts';
import { emptyFrameMap, encodeFrameChanges, type FrameMap } from '../../protocol/frame-changes.ts';
import type { Crash } from '../../protocol/machine.ts';
import type { FrameDetail, MemoryUpdate, ProcessDetail } from '../../protocol/memory.ts';
import type { Board } from '../toolchain/types.ts';
import { bootMachine, readKernel } from './boot.ts';
import { ConsoleBuffer } from './console-buffer.ts';
import { Pacer } from './pacer.ts';

/** The guest waits while this much of its output is still on its way to the screen. */
const MAX_UNSHOWN_BYTES = 128 * 1024;
const SURVEY_INTERVAL_MS = 100;

export interface GuestImage {
  readonly kernel: Uint8Array;
  /** In shared memory, so that the guest's files outlive its thread. */
  readonly disk: Uint8Array;
  readonly board: Board;
  readonly seed: number;
}

export type GuestEvent =
  | { kind: 'output'; data: Uint8Array }
  | { kind: 'memory'; update: MemoryUpdate }
  | { kind: 'crash'; crash: Crash }
  | { kind: 'poweroff' };

/** One boot of the window's machine. It lives on a worker thread, which calls its methods. */
export class Guest {
  private readonly machine: Machine;
  private readonly inspector: Inspector;
  private readonly pacer: Pacer;
  private readonly output = new ConsoleBuffer();
  private readonly emit: (event: GuestEvent) => void;
  private paused = false;
  private unshownBytes = 0;
  private watching = false;
  private surveyTimer: NodeJS.Timeout | undefined;
  private sentFrames: FrameMap | undefined;

  constructor({ kernel, disk, board, seed }: GuestImage, emit: (event: GuestEvent) => void) {
    const elf = readKernel(kernel, 'The kernel');
    this.emit = emit;
    this.machine = bootMachine(elf, { ...board, seed, disk, onConsole: this.output.push });
    this.inspector = new Inspector(this.machine, elf, {
      onCrash: (crash) => {
        this.machine.requestStop();
        this.end({ kind: 'crash', crash });
      },
    });
    this.pacer = new Pacer(this.machine, {
      onTurn: () => this.afterTurn(),
      onPowerOff: () => this.end({ kind: 'poweroff' }),
    });
    this.updatePacer();
  }

  setPaused(paused: boolean): void {
    this.paused = paused;
    this.updatePacer();
  }

  input(data: Uint8Array): void {
    this.machine.input(data);
    this.pacer.wake();
  }

  shown(byteCount: number): void {
    this.unshownBytes = Math.max(0, this.unshownBytes - byteCount);
    this.updatePacer();
  }

  watchMemory(on: boolean): void {
    this.watching = on;
    this.sentFrames = undefined;
    this.sendSurvey();
  }

  describeFrame(frame: number): FrameDetail | null {
    return this.inspector.describeFrame(frame);
  }

  describeProcess(pid: number): ProcessDetail | null {
    return this.inspector.describeProcess(pid);
  }

  private end(event: GuestEvent): void {
    this.setPaused(true);
    this.sendOutput();
    this.emit(event);
  }

  private updatePacer(): void {
    this.pacer.setRunning(!this.paused && this.unshownBytes < MAX_UNSHOWN_BYTES);
  }

  private afterTurn(): void {
    this.sendOutput();
    if (this.watching) this.surveyTimer ??= setTimeout(() => this.sendSurvey(), SURVEY_INTERVAL_MS);
  }

  private sendOutput(): void {
    const data = this.output.take();
    if (data.length === 0) return;
    this.unshownBytes += data.length;
    this.emit({ kind: 'output', data });
    this.updatePacer();
  }

  private sendSurvey(): void {
    clearTimeout(this.surveyTimer);
    this.surveyTimer = undefined;
    if (!this.watching) return;
    const { roles, sharers, ...rest } = this.inspector.survey();
    const frames = { roles, sharers };
    const update: MemoryUpdate = {
      ...rest,
      reset: this.sentFrames === undefined,
      frameCount: roles.length,
      changes: encodeFrameChanges(this.sentFrames ?? emptyFrameMap(roles.length), frames),
      instructions: this.machine.instructions,
    };
    this.sentFrames = frames;
    this.emit({ kind: 'memory', update });
  }
}
