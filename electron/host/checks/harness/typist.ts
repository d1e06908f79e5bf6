/** Types commands at the shell, gives them their input, and notes what each printed and how it ended. */
import type { KernelEntry } from '../../../../emulator/kernel/kernel-entry.ts';
import { argument, intArgument } from '../../../../emulator/kernel/system-calls.ts';
import type { HartView } from '../../../../emulator/view.ts';
import type { Command } from '../../course/manifest-parts.ts';
import { readGuestText } from './guest-reports.ts';
import type { Controls, Script } from './run.ts';

export const CONSOLE_READ = 'consoleread';
const END_OF_FILE = '\x04';
/** Each program of a command line may need its own. */
const MAX_ENDS = 4;

export interface Typed {
  /** Without the echo of what was typed, and without the next prompt. */
  output: string;
  /** Of the shell's child. Undefined for a command such as `cd`. */
  status?: number;
  /** Whether that child was killed for a fault. */
  hasCrashed?: boolean;
  /** A program that the shell could not start. */
  notFound?: string;
  /** It still read the console after all its input, and after Ctrl+D. */
  wantsInput?: boolean;
  /** The instruction count when it was over. Undefined if the run ended first. */
  endedAt?: number;
}

export class Typist implements Script {
  /** One for each command that was begun. */
  readonly typed: Typed[] = [];
  private readonly shell: number | undefined;
  /** The pids that have begun to read the console since the last line. */
  private readonly readers = new Set<number>();
  /** By pid: what a process that has run no program yet last failed to start. */
  private readonly failedExecs = new Map<number, string>();
  private readonly programs = new Set<number>();
  private child: number | undefined;
  private input: string[] = [];
  private bytes: number[] = [];
  /** What the console has yet to echo. */
  private echo: number[] = [];
  private isQuiet = true;

  constructor(
    private readonly controls: Controls,
    private readonly commands: readonly Command[],
  ) {
    const { model, untilEnd } = controls;
    const { processes, activity, traps, elf } = model;
    this.shell = processes
      .read()
      .findLast(({ address }) => activity.operationAt(address) === 'read')?.pid;
    const pidOn = (hart: HartView): number => processes.pidOn(hart.id);
    untilEnd(
      model.onCode(elf.symbol(CONSOLE_READ)?.address, (hart) => this.readers.add(pidOn(hart))),
    );
    untilEnd(traps.toUser.listen((hart) => this.readers.delete(pidOn(hart))));
    untilEnd(activity.entered.listen((entry, hart) => this.onEntry(entry, hart)));
    untilEnd(activity.onExit((hart) => this.onExit(hart)));
    this.begin();
  }

  onOutput(byte: number): void {
    this.isQuiet = false;
    if (byte === this.echo[0]) this.echo.shift();
    else this.bytes.push(byte);
  }

  onSlice(): void {
    const { machine, model, end } = this.controls;
    const wasQuiet = this.isQuiet;
    this.isQuiet = true;
    if (!wasQuiet || machine.pendingInput > 0) return;
    const waiting = [...this.readers].filter(
      (pid) => model.processes.withPid(pid)?.state === 'SLEEPING',
    );
    if (waiting.length === 0) return;
    // A shell that has died is replaced by init's next child.
    const isShell = (pid: number): boolean =>
      pid === this.shell || !model.processes.withPid(this.shell ?? 0);
    const isOver = waiting.some(isShell);
    const line = isOver ? undefined : this.input.shift();
    if (line !== undefined) return this.type(line);

    const output = Buffer.from(this.bytes).toString().replaceAll('\r', '');
    Object.assign(this.current, {
      output: isOver ? output.replace(/\$ $/, '') : output,
      wantsInput: !isOver,
      endedAt: machine.instructions,
    });
    if (isOver && this.typed.length < this.commands.length) this.begin();
    else end({ kind: 'done' });
  }

  private get current(): Typed {
    return this.typed[this.typed.length - 1];
  }

  private begin(): void {
    const { type, input = [] } = this.commands[this.typed.length];
    this.typed.push({ output: '' });
    this.input = [...input.map((line) => `${line}\n`), ...END_OF_FILE.repeat(MAX_ENDS)];
    [this.bytes, this.child] = [[], undefined];
    this.type(`${type}\n`);
  }

  private type(text: string): void {
    const bytes = Buffer.from(text);
    this.readers.clear();
    this.echo = [...bytes];
    this.controls.recorder.input(bytes);
  }

  private onEntry(entry: KernelEntry, hart: HartView): void {
    const { model } = this.controls;
    const { pid } = entry.process;
    if (entry.operation !== 'exec' || this.programs.has(pid)) return;
    const path = readGuestText(hart, model, argument(hart, 0));
    if (!this.failedExecs.has(pid)) this.failedExecs.set(pid, path);
    model.activity.onExec(entry, () => this.programs.add(pid));
  }

  private onExit(hart: HartView): void {
    const { activity, processes } = this.controls.model;
    const pid = processes.pidOn(hart.id);
    if (!this.programs.has(pid)) this.current.notFound ??= this.failedExecs.get(pid);
    if (this.child !== undefined || processes.withPid(pid)?.parentPid !== this.shell) return;
    this.child = pid;
    this.current.status = intArgument(hart, 0);
    this.current.hasCrashed = activity.entryOn(hart.id)?.operation === 'fault';
  }
}
