/**
 * How long a hart spins on a lock that it finds held, if its loop has an effect, such as counting.
 *
 * Harts that run at once collide briefly and often. Harts that take turns collide only when a turn
 * ends inside the critical section. That is as likely as any one real attempt finding the lock held,
 * so the one collision stands for all the attempts of a turn, and must last as long as they would.
 * How soon a hart reaches the lock tells how many attempts that is.
 */

/** Recent collisions at one lock. */
export interface LockHistory {
  readonly lock: number;
  /** The mean number of instructions from the start of a turn to the collision. */
  gap: number;
  /** The longest that the next wait may be. */
  limit: number;
}

/** In instructions. With it, a kernel counts about as many failed tries as on QEMU. */
const WAIT_PER_ATTEMPT = 64;
/** A lock must be found held again and again before it costs much: once may be chance. */
const LIMIT_GROWTH = 4;
const FIRST_LIMIT = 2;
/** The weight of the newest gap in the mean. */
const SMOOTHING = 1 / 4;
/** Room for the lock of each of xv6's processes, and as many others. */
const MAX_LOCKS = 128;

/**
 * Adds a collision to `histories`, and returns how many instructions the hart must spin for.
 * `isInDoubt`: the lock looks busy, but has not been found held often enough to be sure.
 */
export function noteCollision(
  histories: LockHistory[],
  lock: number,
  gap: number,
  turn: number,
): { wait: number; isInDoubt: boolean } {
  const index = histories.findLastIndex((history) => history.lock === lock);
  const history = index < 0 ? { lock, gap, limit: FIRST_LIMIT } : histories.splice(index, 1)[0];
  if (histories.push(history) > MAX_LOCKS) histories.shift();
  history.gap = Math.ceil(history.gap + SMOOTHING * (gap - history.gap));
  const { limit } = history;
  const due = Math.floor(Math.min((WAIT_PER_ATTEMPT * turn) / history.gap, turn / 4));
  history.limit = Math.min(LIMIT_GROWTH * limit, Number.MAX_SAFE_INTEGER);
  return { wait: Math.min(due, limit), isInDoubt: due > limit };
}
