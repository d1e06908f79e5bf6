import { setImmediate } from 'node:timers/promises';
import type { ElfFile } from '../../../emulator/inspect/elf.ts';
import { Inspector } from '../../../emulator/inspect/inspector.ts';
import type { Machine, MachineOptions } from '../../../emulator/machine.ts';
import type { Crash } from '../../protocol/machine.ts';
import { bootMachine } from './boot.ts';
import { ConsoleBuffer } from './console-buffer.ts';
import { Pacer } from './pacer.ts';
import { PromptWatcher } from './prompt-watcher.ts';

/** Commands are typed between slices, so this is part of what a seed's run is. */
const SLICE_INSTRUCTIONS = 500_000;
const TURN_MS = 20;
const END_OF_FILE = Uint8Array.of(0x04);

export type Ending =
  | { kind: 'done' | 'timeout' | 'stuck' }
  | { kind: 'crash'; crash: Crash }
  /** The guest ended the run itself, through `tohost` or the board's power switch. */
  | { kind: 'verdict'; code: number };

/** One boot whose console is a stream, for the command line. */
export class TerminalRun {
  readonly machine: Machine;
  private readonly output = new ConsoleBuffer();
  private readonly prompt: PromptWatcher;
  private readonly write: (data: Uint8Array) => void;
  private ending: Ending | undefined;
  private pacer: Pacer | undefined;
  private onReader: ((reader: 'shell' | 'program') => void) | undefined;

  constructor(kernel: ElfFile, options: MachineOptions, write: (data: Uint8Array) => void) {
    this.write = write;
    this.machine = bootMachine(kernel, {
      ...options,
      onConsole: (byte) => {
        this.output.push(byte);
        this.prompt.noteOutput(byte);
      },
    });
    this.prompt = new PromptWatcher(this.machine);
    const tohost = kernel.symbol('tohost');
    if (tohost) this.watchToHost(tohost.address);
    else
      new Inspector(this.machine, kernel, {
        onCrash: (crash) => this.end({ kind: 'crash', crash }),
      });
  }

  /** The first reason given is the one that stands. */
  end(ending: Ending): void {
    this.ending ??= ending;
    this.machine.requestStop();
    this.pacer?.wake();
  }

  /** Types each command at a prompt, and skips idle time. The same seed gives the same run. */
  async runScript(commands: readonly string[]): Promise<Ending> {
    const waiting = [...commands];
    while (!this.ending) {
      const deadline = performance.now() + TURN_MS;
      while (!this.ending && performance.now() < deadline) this.runSlice(waiting);
      this.flush();
      await setImmediate();
    }
    return this.ending;
  }

  /** Keeps the guest's clock to the wall's, for a person at the keyboard. */
  runLive(): Promise<Ending> {
    return new Promise((resolve) => {
      const pacer = new Pacer(this.machine, {
        onTurn: () => {
          this.flush();
          const reader = this.prompt.poll(false);
          if (reader && this.machine.pendingInput === 0) this.onReader?.(reader);
          if (!this.ending) return;
          pacer.setRunning(false);
          resolve(this.ending);
        },
        onPowerOff: () => this.powerOff(),
      });
      this.pacer = pacer;
      pacer.setRunning(true);
    });
  }

  type(data: Uint8Array): void {
    this.machine.input(data);
    this.pacer?.wake();
  }

  /**
   * For a live run: types each line when something is reading, since xv6 drops what is typed far
   * ahead. If there were any, the run ends at the prompt after the last.
   */
  async typeLines(lines: AsyncIterable<string>): Promise<void> {
    let typed = false;
    for await (const line of lines) {
      await this.nextReader();
      this.typeLine(line);
      typed = true;
    }
    if (!typed) return;
    while ((await this.nextReader()) === 'program') {
      this.prompt.expectNext();
      this.type(END_OF_FILE);
    }
    this.end({ kind: 'done' });
  }

  private nextReader(): Promise<'shell' | 'program'> {
    return new Promise((resolve) => (this.onReader = resolve));
  }

  private typeLine(line: string): void {
    this.prompt.expectNext();
    this.type(Buffer.from(`${line}\n`));
  }

  private runSlice(waiting: string[]): void {
    const { machine } = this;
    const outcome = machine.run(SLICE_INSTRUCTIONS);
    if (outcome === 'poweroff') return this.powerOff();
    if (this.ending) return;

    if (this.prompt.poll(outcome === 'idle') === 'shell' && machine.pendingInput === 0) {
      const command = waiting.shift();
      if (command === undefined) this.end({ kind: 'done' });
      else this.typeLine(command);
    } else if (outcome === 'idle') {
      const next = machine.nextEventTime();
      if (next === undefined) this.end({ kind: 'stuck' });
      else machine.skipTo(next);
    }
  }

  private powerOff(): void {
    this.end({ kind: 'verdict', code: this.machine.exitCode ?? 0 });
  }

  /** The convention of RISC-V test programs: an odd word is `code << 1 | 1`. */
  private watchToHost(address: number): void {
    this.machine.onStore(address, 1, (_hart, { value }) => {
      const device = value >> 56n;
      if (device === 0n && (value & 1n) === 1n)
        this.end({ kind: 'verdict', code: Number(value >> 1n) });
    });
  }

  private flush(): void {
    const data = this.output.take();
    if (data.length > 0) this.write(data);
  }
}
