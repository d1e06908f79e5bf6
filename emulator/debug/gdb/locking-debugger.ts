import { CSR_BY_NAME } from '../../cpu/csrs.ts';
import type { RunResult } from '../../machine.ts';
import type { HartView } from '../../view.ts';
import { Debugger } from '../debugger.ts';

const [MIP, MIE] = ['mip', 'mie'].map((name) => CSR_BY_NAME.get(name) as number);

/**
 * A debugger that can move some harts and hold the rest, as GDB's `scheduler-locking` asks. It takes
 * the turn from a held hart with a logged `switchHart`, and only when that hart is about to run. So
 * the run replays, and a step that needs no other hart changes nothing.
 */
export class LockingDebugger extends Debugger {
  private chosen: readonly number[] = [];
  private isStep = false;
  private isBlocked = false;
  /** The parked harts that have had a turn since time last passed. */
  private readonly polled = new Set<number>();

  /**
   * From now on only these harts run, or all if none is named. In the past the others do what they
   * did, but stop at nothing. A step lets them go if it would otherwise wait for them for ever.
   */
  choose(harts: readonly number[] = [], isStep = false): void {
    const isChosen = (hart: number): boolean => harts.length === 0 || harts.includes(hart);
    this.chosen = harts;
    this.isStep = isStep;
    this.polled.clear();
    this.triggers.appliesTo = isChosen;
    this.target.machine.debuggerHooks.stopsBefore =
      harts.length === 0 ? undefined : ({ id }) => (this.isBlocked = this.isLive && !isChosen(id));
  }

  override run(maxInstructions: number): RunResult {
    const outcome = super.run(maxInstructions);
    const { isBlocked } = this;
    this.isBlocked = false;
    return isBlocked && this.isMoving && this.isLive ? this.passTurn() : outcome;
  }

  private passTurn(): RunResult {
    const { machine } = this.target;
    const held = machine.currentHart?.id ?? 0;
    const awake = [...machine.harts.slice(held), ...machine.harts.slice(0, held)].filter(
      (hart) => this.chosen.includes(hart.id) && !this.isAsleep(hart),
    );
    const isParked = ({ id }: HartView): boolean => machine.activity(id) === 'parked';
    const next = awake.find((hart) => !isParked(hart) || !this.polled.has(hart.id));
    if (next) {
      if (isParked(next)) this.polled.add(next.id);
      this.history.give({ kind: 'switchHart', hart: next.id });
      return 'stopped';
    }
    this.polled.clear();
    if (!this.isStep || awake.length === 0) return 'idle';
    machine.debuggerHooks.stopsBefore = undefined;
    return 'stopped';
  }

  private isAsleep(hart: HartView): boolean {
    const isWaiting = this.target.machine.activity(hart.id) === 'waiting';
    return isWaiting && (hart.csr(MIP) & hart.csr(MIE)) === 0n;
  }
}
