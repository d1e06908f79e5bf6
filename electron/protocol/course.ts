/** A course's phases, and how far a tree has come through them. */
import { CheckId } from './checks.ts';
import { count, hostPath, nothing, z } from './schema.ts';

/**
 * What a phase begins with. `previous` is the files of the last phase before it, which become its
 * base. `base` is the course's base for it. `same` keeps the tree's files and base, which were for
 * this phase all along.
 */
export const PhaseStart = z.enum(['previous', 'base', 'same']);
export type PhaseStart = z.infer<typeof PhaseStart>;

export const PhaseProgress = z.object({
  id: z.string(),
  title: z.string(),
  /** Null for an extra assignment. */
  number: count.nullable(),
  alone: z.boolean(),
  /** Times are milliseconds since 1970. */
  deadline: z.number().nullable(),
  /** The files of a `saved` phase are stored, while the tree is on another. */
  state: z.enum(['current', 'saved', 'new']),
  /** From the latest result of each check. Null if none has run. */
  points: z.object({ score: z.number(), maxScore: z.number() }).nullable(),
  zipWrittenAt: z.number().nullable(),
  /** The ways in which it can begin, or begin again. The usual one is first. */
  starts: z.array(PhaseStart),
  /** The id of the phase that `previous` means. */
  previous: z.string().nullable(),
});
export type PhaseProgress = z.infer<typeof PhaseProgress>;

export const CourseProgress = z.object({
  phases: z.array(PhaseProgress),
  /** The id of the assignment that a new tree is for, unless another is chosen. */
  usual: z.string(),
});
export type CourseProgress = z.infer<typeof CourseProgress>;

export const COURSE_REQUESTS = {
  /** For the tree in `root`, or else for no tree in `course`. The default is this computer's course. */
  'course.progress': {
    params: z.object({ root: hostPath.optional(), course: hostPath.optional() }),
    result: CourseProgress,
  },
  /** Takes the open tree to a phase, and opens it again. Without `start`, a saved phase is resumed. */
  'course.switch': {
    params: z.object({ id: CheckId, start: PhaseStart.optional() }),
    result: nothing,
  },
} as const;
