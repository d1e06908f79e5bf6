/** Exam mode: one student at a time, in a workspace that the lab makes, until a deadline. */
import { TypedIds } from './hand-in.ts';
import { count, nothing, z } from './schema.ts';

/** Milliseconds since 1970. */
const timestamp = z.number();

export const MAX_EXTRA_MINUTES = 600;

export const Receipt = z.object({
  zipName: z.string(),
  sha256: z.string(),
  files: count,
  writtenAt: timestamp,
  /** Files saved after the deadline by something else, while the lab was not running. */
  lateFiles: z.array(z.string()),
});
export type Receipt = z.infer<typeof Receipt>;

const ExamAttempt = z.object({
  ids: z.array(z.string()),
  deadline: timestamp,
  /** True once the student has finished or the deadline has passed. */
  over: z.boolean(),
  /** For the last hand-in. Null in an attempt that is over means that it is not written yet. */
  receipt: Receipt.nullable(),
  /** Why the last hand-in could not be written. The lab keeps trying. */
  failure: z.string().nullable(),
});
export type ExamAttempt = z.infer<typeof ExamAttempt>;

export const ExamStatus = z.object({
  title: z.string(),
  /** Whether the policy comes from `XV6LAB_POLICY`, which any user can set. */
  rehearsal: z.boolean(),
  /** The exam's deadline, and each student's time limit. The earlier one ends an attempt. */
  deadline: timestamp.nullable(),
  minutes: z.number().nullable(),
  /** How many levels of hints a finding gives. */
  hints: count,
  checks: z.boolean(),
  /** Null while the lab waits for a student. */
  attempt: ExamAttempt.nullable(),
});
export type ExamStatus = z.infer<typeof ExamStatus>;

const proctor = z.object({ code: z.string().max(200) });

export const EXAM_REQUESTS = {
  'exam.begin': { params: z.object({ ids: TypedIds }), result: nothing },
  /** Ends the attempt early, and writes its last hand-in. */
  'exam.finish': { params: nothing, result: nothing },
  /** Moves the deadline, and reopens the attempt if it is over. */
  'exam.extend': {
    params: proctor.extend({ minutes: z.number().int().min(0).max(MAX_EXTRA_MINUTES) }),
    result: nothing,
  },
  /** Gives the attempt, its workspace and its hand-in other student numbers. */
  'exam.correct': { params: proctor.extend({ ids: TypedIds }), result: nothing },
  /** Archives the attempt, and waits for the next student. */
  'exam.reset': { params: proctor, result: nothing },
} as const;

export const EXAM_EVENTS = { 'exam.status': ExamStatus } as const;
