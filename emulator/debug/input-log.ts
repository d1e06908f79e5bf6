import type { Machine } from '../machine.ts';
import { NumberTable } from './number-table.ts';
import { applyStimulus, type DebuggerWrite, type LoggedStimulus, type Stimulus } from './recipe.ts';

const KINDS = ['input', 'skipTo', 'switchHart', 'load', 'writeRegister', 'setDate'] as const;
const ANY_HART = -1;

/** A machine's input from outside. An idle hour adds 100,000 entries, so they are packed. */
export class InputLog {
  private readonly table = new NumberTable(['at', 'kind', 'value']);
  private readonly inputs: Uint8Array[] = [];
  private readonly writes: DebuggerWrite[] = [];

  constructor(stimuli: readonly LoggedStimulus[] = []) {
    for (const stimulus of stimuli) this.add(stimulus.at, stimulus);
  }

  get length(): number {
    return this.table.length;
  }

  /** The instruction count of an entry; past the last one, infinity. */
  momentOf(index: number): number {
    return index < this.length ? this.table.get(index, 'at') : Infinity;
  }

  entry(index: number): LoggedStimulus {
    const { at, kind: kindIndex, value } = this.table.row(index);
    const kind = KINDS[kindIndex];
    if (kind === 'input') return { at, kind, bytes: this.inputs[value] };
    if (kind === 'skipTo') return { at, kind, time: value };
    if (kind === 'load' || kind === 'writeRegister') return { ...this.writes[value], at };
    if (kind === 'setDate') return { at, kind, date: value };
    return { at, kind, hart: value === ANY_HART ? null : value };
  }

  entries(first = 0): LoggedStimulus[] {
    return Array.from({ length: this.length - first }, (_, index) => this.entry(first + index));
  }

  /** Applies a stimulus to a machine between instructions, and logs it if it did anything. */
  record(machine: Machine, stimulus: Stimulus): void {
    const { time, instructions } = machine;
    if (stimulus.kind === 'skipTo' && stimulus.time < time + 1) return;
    if (stimulus.kind === 'input' && stimulus.bytes.length === 0) return;
    applyStimulus(machine, stimulus);
    if (stimulus.kind !== 'skipTo') this.add(instructions, stimulus);
    else if (machine.time > time) this.add(instructions, { kind: 'skipTo', time: machine.time });
  }

  private add(at: number, stimulus: Stimulus): void {
    let value: number;
    if (stimulus.kind === 'input') value = this.inputs.push(Uint8Array.from(stimulus.bytes)) - 1;
    else if (stimulus.kind === 'load' || stimulus.kind === 'writeRegister')
      value = this.writes.push(stimulus) - 1;
    else if (stimulus.kind === 'setDate') value = stimulus.date;
    else value = stimulus.kind === 'skipTo' ? stimulus.time : (stimulus.hart ?? ANY_HART);
    this.table.add({ at, kind: KINDS.indexOf(stimulus.kind), value });
  }
}
