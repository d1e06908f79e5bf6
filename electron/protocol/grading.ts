/** Grading a folder of submissions. The host sends text that is already translated. */
import { Diagnostic } from './build.ts';
import { CheckId, CheckResult } from './checks.ts';
import { count, hostPath, nothing, z } from './schema.ts';
import { FileChange } from './workspace.ts';

/** Only `graded` has a score. `failed` is for grading that exceeded a limit or crashed. */
export const GradeStatus = z.enum([
  'waiting',
  'running',
  'graded',
  'ambiguous',
  'unreadable',
  'failed',
]);
export type GradeStatus = z.infer<typeof GradeStatus>;

export const GradeRow = z.object({
  /** Its path in the folder of submissions, with forward slashes. No two rows share one. */
  name: z.string(),
  students: z.array(z.string()),
  status: GradeStatus,
  score: z.number().nullable(),
  maxScore: z.number().nullable(),
  checks: z.array(CheckResult.pick({ id: true, status: true, earned: true, points: true })),
  /** For a row without a score, the first says why. */
  notes: z.array(z.string()),
  /** Whether another submission has one of its student numbers. */
  duplicate: z.boolean(),
  /** The check that is running. */
  step: CheckId.nullable(),
});
export type GradeRow = z.infer<typeof GradeRow>;

export const ChangedFile = FileChange.extend({ added: count, removed: count });
export type ChangedFile = z.infer<typeof ChangedFile>;

export const GradeDetail = z.object({
  checks: z.array(CheckResult),
  diagnostics: z.array(Diagnostic),
  changes: z.array(ChangedFile),
});
export type GradeDetail = z.infer<typeof GradeDetail>;

export const GradingJob = z.object({
  folder: hostPath,
  out: hostPath,
  /** A folder, a zip or `starter`. Without it, the course's base. */
  base: hostPath.optional(),
  course: hostPath.optional(),
});
export type GradingJob = z.infer<typeof GradingJob>;

export const ReportFiles = z.object({ csv: hostPath, json: hostPath, html: hostPath });
export type ReportFiles = z.infer<typeof ReportFiles>;

/** Something in the folder that is not a submission. */
export const Skipped = z.object({ name: z.string(), reason: z.string() });
export type Skipped = z.infer<typeof Skipped>;

export const GradingState = z.object({
  phase: z.enum(['idle', 'running', 'stopped', 'finished']),
  job: GradingJob.nullable(),
  rows: z.array(GradeRow),
  skipped: z.array(Skipped),
  /** Null until they are written. */
  reports: ReportFiles.nullable(),
  /** What stopped the run, if the user did not. */
  error: z.string().nullable(),
});
export type GradingState = z.infer<typeof GradingState>;

export const GRADING_REQUESTS = {
  'grading.state': { params: nothing, result: GradingState },
  /** Answers once the submissions are listed. `retry` regrades those that `failed`. */
  'grading.start': { params: GradingJob.extend({ retry: z.boolean() }), result: nothing },
  /** Answers once the reports for the finished submissions are written. */
  'grading.stop': { params: nothing, result: nothing },
  /** Null for a row that has no result yet. */
  'grading.detail': {
    params: z.object({ name: z.string().max(4096) }),
    result: GradeDetail.nullable(),
  },
} as const;

export const GRADING_EVENTS = {
  'grading.state': GradingState,
  'grading.row': GradeRow,
} as const;
