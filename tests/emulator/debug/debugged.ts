import { readFileSync } from 'node:fs';
import path from 'node:path';
import { explain, explainError } from '../../../electron/host/explain/emulator.ts';
import {
  RecordedMachine,
  type RecordingOptions,
} from '../../../electron/host/machine/recorded-machine.ts';
import type { BuildProducts } from '../../../electron/host/toolchain/core/types.ts';
import type { Halt } from '../../../emulator/debug/halt.ts';
import { stackOf } from '../../../emulator/debug/stack.ts';
import type { StepRequest } from '../../../emulator/debug/step-forwards.ts';
import { evaluate } from '../../../emulator/debug/values/expression.ts';
import { Names } from '../../../emulator/debug/values/names.ts';
import { parseElf } from '../../../emulator/inspect/elf.ts';
import { formatValue } from '../../../emulator/inspect/values.ts';
import type { MachineOptions } from '../../../emulator/machine.ts';
import { addProgram, editFile } from '../../support/edit-tree.ts';
import { scratchTree } from '../../support/scratch.ts';

const SLICE = 200_000;
/** In instructions, so that a move that never ends fails on every computer alike. */
const PATIENCE = 500_000_000;
export const SMALL_RAM = 8 * 1024 * 1024;

/** The solution with little RAM, which boots in a moment, and a program to step through. */
export function smallTree() {
  const root = scratchTree('solution');
  editFile(root, 'kernel/memlayout.h', /\b128\b/, String(SMALL_RAM >> 20));
  addProgram(root, 'walker', '');
  editFile(
    root,
    'user/walker.c',
    /int main[^]*/,
    `volatile int total;
struct shape { int sides; char name[8]; struct shape *next; unsigned low : 3; } square = {4, "box", &square, 5};

__attribute__((noinline)) int factorial(int n)
{
  volatile int mine = n;
  total += mine;
  if (n <= 1)
    return 1;
  int below = factorial(n - 1);
  total += below;
  return n * below;
}

int main(void)
{
  total = 1;
  int child = fork();
  total = 2;
  factorial(1); // takes the fault on the stack
  total = factorial(3);
  for (int i = 0; i < 3; i++) {
    total += square.sides;
  }
  sleep(2);
  total = 9;
  if (child != 0)
    wait(0);
  exit(0);
}
`,
  );
  return root;
}

/** A recorded machine in this process, whose moves are carried out at once. */
export class Debugged extends RecordedMachine {
  output = '';
  /** Lines to type, one at each prompt. The run ends at the prompt after the last. */
  script: string[] = [];
  isFinished = false;
  private sliceEnd = SLICE;
  private answered = 0;

  constructor(
    private readonly root: string,
    products: BuildProducts,
    options: Partial<MachineOptions> = {},
    recording: RecordingOptions = {},
  ) {
    const programs = Object.fromEntries(
      Object.entries(products.programs).map(([name, file]) => [name, readFileSync(file)]),
    );
    super(
      parseElf(readFileSync(products.kernel)),
      {
        ...products.board,
        ramBytes: SMALL_RAM,
        harts: 3,
        seed: 1,
        disk: readFileSync(products.disk),
        onConsole: (byte) => (this.output += String.fromCharCode(byte)),
        ...options,
      },
      { programs, ...recording },
    );
  }

  get hart() {
    return this.machine.harts[this.debug.halt.hart];
  }

  get stack() {
    return stackOf(this.target, this.hart, this.debug.halt.line);
  }

  /** The function, and the text of the line, at which it has stopped. */
  get place() {
    const [{ function: name, source }] = this.stack;
    return `${name}: ${this.linesOf(source.file!)[source.line! - 1].trim()}`;
  }

  get pid() {
    return this.target.pidOn(this.hart);
  }

  /** Carries out the move that was asked for. Typing depends on the run alone, never on stops. */
  finish(): Halt {
    const { debug, history } = this;
    const limit = history.present + PATIENCE;
    while (debug.isMoving) {
      const outcome = debug.run(this.sliceEnd - history.present);
      if (history.present > limit)
        throw new Error(`It never stopped. The console:\n${this.output}`);
      if (outcome === 'stopped') continue;
      this.sliceEnd = history.present + SLICE;
      if (outcome === 'idle') this.whenIdle();
    }
    return debug.halt;
  }

  resume() {
    this.debug.resume();
    return this.finish();
  }

  goTo(at: number) {
    this.debug.goTo(at);
    return this.finish();
  }

  step(kind: StepRequest['kind'], { backwards = false, by = 'line' as StepRequest['by'] } = {}) {
    this.debug.step({ hart: this.hart.id, kind, by }, backwards);
    return this.finish();
  }

  /** Leaves one breakpoint, on the first line of a file that has some text. */
  breakAt(file: string, text: string, process: number | string | null = null) {
    const line = this.linesOf(file).findIndex((each) => each.includes(text)) + 1;
    if (line === 0) throw new Error(`${file} does not contain ${text}`);
    return this.debug.triggers.setBreakpoints([{ file, line, process }])[0];
  }

  /** Runs to a line, and leaves no breakpoint. */
  runTo(file: string, text: string, process: number | string | null = null) {
    this.breakAt(file, text, process);
    const { reason } = this.resume();
    this.debug.triggers.setBreakpoints([]);
    if (reason !== 'breakpoint') throw new Error(`It never got to ${text}`);
  }

  print(expression: string, frame = 0) {
    const names = new Names(this.target, this.hart, this.stack[frame]);
    try {
      return explain(formatValue(evaluate(expression, names), names.memory));
    } catch (error) {
      throw explainError(error);
    }
  }

  private linesOf(file: string) {
    return readFileSync(path.join(this.root, file), 'utf8').split('\n');
  }

  private whenIdle() {
    const { debug, output } = this;
    if (!output.endsWith('$ ') || output.length === this.answered)
      return debug.skipTo(debug.nextEventTime()!);
    const line = this.script.shift();
    this.isFinished = line === undefined;
    if (this.isFinished) return debug.pause();
    this.answered = output.length;
    debug.input(Buffer.from(`${line}\n`));
  }
}
