/** A course's penalty for work that is handed in late. */
import { z } from '../../protocol/schema.ts';
import { Deadline } from './deadline.ts';

const MINUTE = 60_000;
const DAY = 24 * 60 * MINUTE;

const Percent = z.number().min(0).max(100);

export const LatePolicy = z.strictObject({
  deadline: Deadline,
  percentPerDay: Percent,
  maxPercent: Percent.default(100),
  graceMinutes: z.number().min(0).default(0),
});
export type LatePolicy = z.infer<typeof LatePolicy>;

/** Each day that has begun counts in full. Past the grace, days count from the deadline itself. */
export function daysLate({ deadline, graceMinutes }: LatePolicy, handedInAt: number): number {
  const late = handedInAt - deadline;
  return late <= graceMinutes * MINUTE ? 0 : Math.ceil(late / DAY);
}

export function latePercent({ percentPerDay, maxPercent }: LatePolicy, days: number): number {
  return Math.min(maxPercent, percentPerDay * days);
}
