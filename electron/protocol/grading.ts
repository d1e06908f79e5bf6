/** Grading a folder of submissions. The host sends text that is already translated. */
import { Diagnostic, MakeVariables } from './build.ts';
import { CheckId, CheckResult } from './checks.ts';
import { toAsciiDigits } from './digits.ts';
import { count, hostPath, nothing, z } from './schema.ts';
import { FileChange } from './workspace.ts';

export const ROSTER_EXTENSIONS = ['csv', 'tsv', 'txt'];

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
  /** Also set for an `ambiguous` row in which a check could not tell. */
  checks: z.array(
    CheckResult.pick({ id: true, status: true, earned: true, points: true }).extend({
      inconclusive: z.boolean().optional(),
    }),
  ),
  /** For a row without a score, the first says why. */
  notes: z.array(z.string()),
  /** Whether another submission has one of its student numbers. */
  duplicate: z.boolean(),
  /** The check that is running. */
  step: CheckId.nullable(),
});
export type GradeRow = z.infer<typeof GradeRow>;

const Amount = z.number().min(0).max(1e6);
const Comment = z.string().max(10_000);
const Override = z.object({ points: Amount, comment: Comment });

/** What an assistant entered for one student. */
export const Marks = z.object({
  report: Amount.optional(),
  defence: Amount.optional(),
  /** Priced by the course's late policy. */
  daysLate: count.optional(),
  /** A penalty in place of the policy's. */
  latePercent: z.number().min(0).max(100).optional(),
  /** For the student to read. */
  comment: Comment.optional(),
  /** In place of the sum of the checks. */
  score: Override.optional(),
  overrides: z.record(CheckId, Override).optional(),
});
export type Marks = z.infer<typeof Marks>;

/** A number as typed, in any script's digits, with a decimal point, comma or Persian slash. */
export function parsePoints(typed: string): number | undefined {
  const text = toAsciiDigits(typed).trim().replace(/[,/]/, '.');
  return /^(\d+\.?\d{0,2}|\.\d{1,2})$/.test(text) ? Number(text) : undefined;
}

/** Students as typed, with commas between them, or spaces between their numbers. */
export function splitStudents(typed: string): string[] {
  return toAsciiDigits(typed)
    .split(/[,،;؛]|(?<=\d)[\s_]+(?=\d)/)
    .map((each) => each.trim())
    .filter(Boolean);
}

/** A field that is left out stays as it is, and null removes one. */
export const MarksChange = z.object({
  report: z.number().nullish(),
  defence: z.number().nullish(),
  daysLate: z.number().nullish(),
  latePercent: z.number().nullish(),
  comment: Comment.nullish(),
  score: Override.extend({ points: z.number() }).nullish(),
  overrides: z.record(CheckId, Override.extend({ points: z.number() }).nullable()).optional(),
});
export type MarksChange = z.infer<typeof MarksChange>;

/** Only `final` has a total. `unmarked` waits for the report's or the defence's points. */
export const StudentStatus = z.enum(['final', 'unmarked', 'review', 'missing', 'waiting']);
export type StudentStatus = z.infer<typeof StudentStatus>;

/** The one row of a student, or of a submission whose students are unknown. */
export const StudentRow = z.object({
  /** No two rows share one. */
  key: z.string(),
  /** Null if it is not known. */
  student: z.string().nullable(),
  /** From the roster or the learning platform, or else empty. */
  name: z.string(),
  status: StudentStatus,
  /** The name of the submission that counts. */
  submission: z.string().nullable(),
  /** All the submissions that name this student. */
  submissions: z.array(z.string()),
  /** Which submission counts and why, and what is left to do. */
  notes: z.array(z.string()),
  /** The counted submission's, with the overrides applied. */
  checks: GradeRow.shape.checks,
  score: z.number().nullable(),
  maxScore: z.number().nullable(),
  marks: Marks,
  /** The percentage that is taken off for lateness. */
  penalty: z.number(),
  total: z.number().nullable(),
  maxTotal: z.number(),
});
export type StudentRow = z.infer<typeof StudentRow>;

/** What the course lets an assistant give by hand. */
export const MarkScheme = z.object({ report: Amount, defence: Amount, hasLatePolicy: z.boolean() });
export type MarkScheme = z.infer<typeof MarkScheme>;

/** `a` and `b` are names of submissions, and `score` is from 0 to 1. */
export const Similar = z.object({ a: z.string(), b: z.string(), score: z.number() });
export type Similar = z.infer<typeof Similar>;

const Excerpt = z.object({ path: z.string(), firstLine: count, lines: z.array(z.string()) });
/** Two passages of code that match. */
export const Match = z.object({ a: Excerpt, b: Excerpt });
export type Match = z.infer<typeof Match>;

export const ChangedFile = FileChange.extend({ added: count, removed: count });
export type ChangedFile = z.infer<typeof ChangedFile>;

export const GradeDetail = z.object({
  checks: z.array(CheckResult),
  diagnostics: z.array(Diagnostic),
  changes: z.array(ChangedFile),
  /** The distinct mistakes behind the failed checks. */
  causes: z.array(z.string()),
  /** What to ask at the oral defence. */
  questions: z.array(z.string()),
  /** A summary of its commits, and the latest of them. */
  history: z.object({ summary: z.string(), subjects: z.array(z.string()) }).nullable(),
});
export type GradeDetail = z.infer<typeof GradeDetail>;

export const GradingJob = z.object({
  /** A folder, or a learning platform's bulk download. */
  folder: hostPath,
  out: hostPath,
  /** A folder, a zip or `starter`. Without it, the course's base. */
  base: hostPath.optional(),
  course: hostPath.optional(),
  /** An id, or an assignment's folder. Without it, the one that most of the hand-ins are for. */
  assignment: hostPath.optional(),
  roster: hostPath.optional(),
  /** The hand-ins of the earlier phases, as a folder or a bulk download. */
  bases: hostPath.optional(),
  /** For the build of every submission. */
  make: MakeVariables.optional(),
});
export type GradingJob = z.infer<typeof GradingJob>;

export const ReportFiles = z.object({
  csv: hostPath,
  json: hostPath,
  html: hostPath,
  /** The gradebook files are not written if checks that have points were left out. */
  moodle: hostPath.optional(),
  canvas: hostPath.optional(),
  /** The folder with a page for each student. */
  feedback: hostPath,
});
export type ReportFiles = z.infer<typeof ReportFiles>;

/** Something in the folder that is not a submission. */
export const Skipped = z.object({ name: z.string(), reason: z.string() });
export type Skipped = z.infer<typeof Skipped>;

export const GradingState = z.object({
  phase: z.enum(['idle', 'running', 'stopped', 'finished']),
  job: GradingJob.nullable(),
  /** The title of the assignment that is graded, unless that is `cow`. */
  assignment: z.string().nullable(),
  rows: z.array(GradeRow),
  students: z.array(StudentRow),
  /** The most similar pair comes first. */
  similar: z.array(Similar),
  scheme: MarkScheme,
  skipped: z.array(Skipped),
  /** Null until they are written. */
  reports: ReportFiles.nullable(),
  /** What stopped the run, if the user did not. */
  error: z.string().nullable(),
});
export type GradingState = z.infer<typeof GradingState>;

const name = z.string().max(4096);
const students = z.array(z.string().max(200)).max(20);

export const GRADING_REQUESTS = {
  'grading.state': { params: nothing, result: GradingState },
  /** Answers once the submissions are listed. `retry` regrades those that `failed`. */
  'grading.start': { params: GradingJob.extend({ retry: z.boolean() }), result: nothing },
  /** Answers once the reports for the finished submissions are written. */
  'grading.stop': { params: nothing, result: nothing },
  /** Null for a row that has no result yet. */
  'grading.detail': {
    params: z.object({ name }),
    result: GradeDetail.nullable(),
  },
  'grading.matches': { params: z.object({ a: name, b: name }), result: z.array(Match) },
  /** Says whose a submission is. With no students, its names decide again. */
  'grading.assign': { params: z.object({ name, students }), result: nothing },
  /** `submission` makes that one count for these students. */
  'grading.mark': {
    params: z.object({ students, change: MarksChange, submission: name.optional() }),
    result: nothing,
  },
} as const;

export const GRADING_EVENTS = {
  'grading.state': GradingState,
  'grading.row': GradeRow,
} as const;
