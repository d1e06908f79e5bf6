/** Exam mode: one candidate at a time, in a workspace that the lab makes, until a deadline. */
import { TypedIds } from './hand-in.ts';
import { count, nothing, z } from './schema.ts';

/** Milliseconds since 1970. */
const moment = z.number();

export const MAX_EXTRA_MINUTES = 600;

export const Receipt = z.object({
  zipName: z.string(),
  sha256: z.string(),
  files: count,
  writtenAt: moment,
  /** Files saved after the deadline by something else, while the lab was not running. */
  lateFiles: z.array(z.string()),
});
export type Receipt = z.infer<typeof Receipt>;

const Sitting = z.object({
  ids: z.array(z.string()),
  deadline: moment,
  /** Once the candidate has finished, or the deadline has come. */
  over: z.boolean(),
  /** Of the latest hand-in. Null once the sitting is over means that its last is not written yet. */
  receipt: Receipt.nullable(),
  /** Why the last hand-in could not be written. The lab keeps trying. */
  failure: z.string().nullable(),
});
export type Sitting = z.infer<typeof Sitting>;

export const ExamStatus = z.object({
  title: z.string(),
  /** Whether the policy is one that anybody could have written. */
  rehearsal: z.boolean(),
  /** The room's deadline, and each candidate's allowance. The earlier ends a sitting. */
  deadline: moment.nullable(),
  minutes: z.number().nullable(),
  /** How many levels of hints a finding gives. */
  hints: count,
  checks: z.boolean(),
  /** Null while the lab waits for a candidate. */
  sitting: Sitting.nullable(),
});
export type ExamStatus = z.infer<typeof ExamStatus>;

const proctor = z.object({ code: z.string().max(200) });

export const EXAM_REQUESTS = {
  'exam.begin': { params: z.object({ ids: TypedIds }), result: nothing },
  /** Writes the last hand-in before the deadline does. */
  'exam.finish': { params: nothing, result: nothing },
  /** Moves the deadline, and opens a sitting that is over again. */
  'exam.extend': {
    params: proctor.extend({ minutes: z.number().int().min(0).max(MAX_EXTRA_MINUTES) }),
    result: nothing,
  },
  /** Archives the sitting, and waits for the next candidate. */
  'exam.reset': { params: proctor, result: nothing },
} as const;

export const EXAM_EVENTS = { 'exam.status': ExamStatus } as const;
