import type { KernelEntry } from '../../kernel/kernel-entry.ts';
import type { KernelModel } from '../../kernel/model.ts';
import { intArgument } from '../../kernel/system-calls.ts';
import type { HartView } from '../../view.ts';
import type { EventKind, Timeline } from './timeline.ts';

const MOVES_MANY_FRAMES = new Set(['fork', 'exec', 'sbrk', 'wait']);

/** Writes the model's events into a run's timeline, as they first happen. */
export class Tracer {
  /**
   * Called from a hook where memory is worth a sample: around the calls that move many frames.
   * Sharing is at a `peak` after a fork, and before the `exec` or `exit` that ends it.
   */
  onMilestone: (peak: boolean) => void = () => undefined;

  constructor(
    private readonly kernel: KernelModel,
    private readonly timeline: Timeline,
  ) {
    const { machine, processes } = kernel;
    kernel.copies.unshared.listen(({ hart, pid, faultAt, virtualAddress: value, from, to }) => {
      const done = machine.instructions;
      const { name } = processes.refAt(processes.current(hart));
      const kind = faultAt === undefined ? 'copy' : 'cowFault';
      timeline.add({ kind, at: faultAt ?? done, done, hart, pid, name, value, from, to });
    });
    kernel.activity.entered.listen((entry) => this.onEntry(entry));
    kernel.activity.onExit((hart) => {
      this.onMilestone(true);
      this.add('exit', hart, machine.instructions, intArgument(hart, 0));
    });
  }

  private onEntry(entry: KernelEntry): void {
    const { operation } = entry;
    if (!MOVES_MANY_FRAMES.has(operation)) return;
    const at = this.kernel.machine.instructions;
    if (operation === 'fork' || operation === 'exec') this.onMilestone(operation === 'exec');
    entry.onEnd((hart) => {
      if (!hart) return;
      this.onMilestone(operation === 'fork');
      const result = intArgument(hart, 0);
      if (operation === 'fork' && result > 0) this.add('fork', hart, at, result);
    });
    if (operation === 'exec')
      this.kernel.activity.onExec(entry, (hart) => this.add('exec', hart, at, 0));
  }

  private add(kind: EventKind, { id: hart }: HartView, at: number, value: number): void {
    const { processes, machine } = this.kernel;
    const address = processes.current(hart);
    const done = machine.instructions;
    if (address) this.timeline.add({ kind, at, done, hart, ...processes.refAt(address), value });
  }
}
