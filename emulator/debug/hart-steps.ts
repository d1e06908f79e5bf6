import type { HartView, Trap, Unhook } from '../view.ts';
import type { History, Coroutine } from './history/history.ts';
import type { VirtualHooks } from './virtual-hooks.ts';
import type { Target } from './target.ts';

/** With fewer steps left than this, it is quicker to wait for the hart's turn. */
const FEW_STEPS = 10_000;

/** Moves one hart by one step. The others run as they always would, so time may move much more. */
export class HartSteps {
  constructor(
    private readonly target: Target,
    private readonly history: History,
    private readonly hooks: VirtualHooks,
  ) {}

  /** Runs until the hart has executed an instruction, or taken a trap. Returns the trap. */
  *next(hart: HartView): Coroutine<Trap | undefined> {
    const { history } = this;
    const { machine } = this.target;
    for (;;) {
      const early = yield* this.awaitTurn(hart);
      if (early) return early;
      let taken: Trap | undefined;
      const unhook = machine.onTrap((_hart, trap) => (taken = trap));
      const before = history.now;
      const outcome = history.advance(before + 1);
      const moved = history.now > before;
      unhook();
      yield outcome;
      if (moved) return taken;
    }
  }

  /** Goes to just before the hart's last step. False, without moving, if it has taken none. */
  *previous(hart: HartView): Coroutine<boolean> {
    const { history } = this;
    const { machine } = this.target;
    const stepsTaken = (): number => machine.saveState().harts[hart.id].steps;
    const goal = stepsTaken() - 1;
    if (goal < 0) return false;
    const origin = history.now;
    yield* history.seek(origin - 1);
    if (stepsTaken() === goal) return true;

    history.restore(
      history.snapshots.latestWhere(({ state }) => state.harts[hart.id].steps <= goal),
    );
    for (;;) {
      const left = goal - stepsTaken();
      const hasTurn = machine.currentHart === hart;
      if (left === 0 && hasTurn) return true;
      if (left < 0) {
        // Its turn began with an interrupt, which is seen only once it is taken.
        yield* history.seek(history.now - 1);
        return true;
      }
      if (hasTurn || left >= FEW_STEPS) yield history.advance(history.now + left);
      else yield* this.awaitTurn(hart);
    }
  }

  /** Runs until the hart is next, or has begun its turn with a trap. Returns the trap. */
  private *awaitTurn(hart: HartView): Coroutine<Trap | undefined> {
    const { target, history } = this;
    const { machine } = target;
    if (machine.currentHart === hart) return undefined;
    let taken: Trap | undefined;
    const physical = target.memory.translate(target.rootOf(hart), Number(hart.pc)) ?? 0;
    const unhooks: Unhook[] = [
      this.hooks.onPhysical(physical, (executing) => {
        if (executing === hart) machine.requestStop();
      }),
      machine.onTrap((trapping, trap) => {
        if (trapping !== hart) return;
        taken = trap;
        machine.requestStop();
      }),
    ];
    try {
      // Once it has the turn there is no yielding, or a stimulus might take that away again.
      while (machine.currentHart !== hart && !taken) {
        const outcome = history.advance(Infinity);
        if (machine.currentHart !== hart || taken) yield outcome;
      }
      return taken;
    } finally {
      for (const unhook of unhooks) unhook();
    }
  }
}
