import type { KernelModel } from '../kernel/model.ts';
import type { Coroutine, Past } from '../kernel/past.ts';
import type { Party } from './bug-facts.ts';
import { partiesAt } from './parties.ts';

/** Functions that are meant to return with a lock held, so that their caller must release it. */
const LOCKING = /^(allocproc|bget|bread|ilock|sleep|lock_\w+|\w+_lock|acquire_\w+|\w+_acquire)$/;

const passesLockOn = (name: string): boolean => LOCKING.test(name);

/** The code that last took a spin lock or a sleep lock, whose `locked` is at `address`. */
export function* takerOf(
  kernel: KernelModel,
  past: Past,
  address: number,
  before: number,
): Coroutine<Party | undefined> {
  // Those who wait store 1 too.
  const taken = yield* past.lastStore(
    address,
    4,
    before,
    ({ value }) => value !== 0n && kernel.memory.unsigned(address, 4) === 0,
  );
  const [party] = yield* partiesAt(kernel, past, taken, 'took-lock', { skips: passesLockOn });
  if (!taken) return undefined;
  const subject = kernel.variables.lockName(address);
  // A process takes its own lock to give up the hart, and it is the scheduler that must release it.
  const own = kernel.processes.current(taken.hart) + (kernel.threads.offset('proc', 'lock') ?? 0);
  const current = kernel.layout.processes?.current[taken.hart] ?? 0;
  const isOwn = party.process !== null && address === own;
  const left = isOwn
    ? yield* past.lastStore(current, 8, before, ({ value }) => value === 0n)
    : undefined;
  const keepers =
    left && left.at > taken.at ? yield* partiesAt(kernel, past, left, 'kept-lock') : [];
  return { ...(keepers.at(0) ?? party), subject };
}
