import { setImmediate } from 'node:timers/promises';
import { Follower, type RunProgress } from '../../../../emulator/debug/follower.ts';
import type { RunOptions } from '../../../../emulator/debug/recipe.ts';
import { KernelModel } from '../../../../emulator/kernel/model.ts';
import type { MachineMemory } from '../../../../emulator/machine.ts';
import { bootMachine, readKernel } from '../boot.ts';
import type { BuildFiles } from '../build-files.ts';
import { messages } from '../messages.ts';

/** What a machine was booted from, with the disk as it was then. */
export interface BootedFrom extends Pick<BuildFiles, 'kernel' | 'disk' | 'sources'> {
  readonly options: RunOptions;
}

/** A request waits no longer than this for the thread. */
const TURN_MS = 6;
const PIECE_INSTRUCTIONS = 100_000;
/** With no request for this long, the view has been closed. */
const PATIENCE_MS = 2000;

/** Repeats the window's run on the event loop, for as long as somebody asks about it. */
export class SecondRun {
  readonly kernel: KernelModel;
  private readonly follower: Follower;
  private wantedUntil = 0;
  private isWorking = false;
  private holds = 0;

  constructor({ kernel, disk, options }: BootedFrom, memory?: MachineMemory) {
    const elf = readKernel(kernel, messages.theKernel);
    const machine = bootMachine(elf, { ...options, disk: Uint8Array.from(disk), memory });
    this.kernel = new KernelModel(machine, elf);
    this.follower = new Follower(machine);
  }

  get known(): number {
    return this.follower.known;
  }

  /** From 0 to 1. */
  get progress(): number {
    const { machine, present } = this.follower;
    return present === 0 ? 1 : machine.instructions / present;
  }

  /** Takes one turn at once, which is all that a view needs to keep up with an idle guest. */
  follow(news: RunProgress): void {
    this.follower.learn(news);
    this.wantedUntil = performance.now() + PATIENCE_MS;
    if (!this.isWorking) void this.work();
  }

  /** Catches up, and stands still until `read` is done. */
  async atPresent<Result>(read: () => Promise<Result>): Promise<Result> {
    const { machine, present } = this.follower;
    for (; machine.instructions < present; await setImmediate()) this.takeTurn();
    this.holds++;
    try {
      return await read();
    } finally {
      this.holds--;
    }
  }

  private async work(): Promise<void> {
    this.isWorking = true;
    for (this.takeTurn(); this.follower.isBehind && performance.now() < this.wantedUntil;) {
      await setImmediate();
      this.takeTurn();
    }
    this.isWorking = false;
  }

  private takeTurn(): void {
    const deadline = performance.now() + TURN_MS;
    while (this.holds === 0 && this.follower.isBehind && performance.now() < deadline)
      this.follower.advance(PIECE_INSTRUCTIONS);
  }
}
