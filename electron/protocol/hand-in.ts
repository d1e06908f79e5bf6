/** Packing a student's work into the zip that the course asks for. */
import { CheckProgress, CheckReport } from './checks.ts';
import { count, hostPath, nothing, treePath, z } from './schema.ts';
import { FileChange } from './workspace.ts';

/** In a course's zip name, stands for the student numbers. */
export const IDS_FIELD = '{ids}';
export const REPORT_EXTENSIONS = ['md', 'txt', 'pdf', 'docx', 'doc', 'odt', 'rtf'];

export function zipNameFor(pattern: string, ids: readonly string[]): string {
  return pattern.replace(IDS_FIELD, () => ids.join('_'));
}

/** One or two student numbers as typed, in any script's digits. Blank ones are ignored. */
export const TypedIds = z.array(z.string().max(100)).max(10);

const Contents = z.object({
  /** The changed and added files. */
  files: z.array(FileChange),
  /** What the student should know before sending it. */
  warnings: z.array(z.string()),
});

export const HandInPlan = Contents.extend({
  zipName: z.string(),
  /** Whether the assignment is done without a partner. */
  alone: z.boolean(),
  /** The file of the tree in which the report is written. It may not exist yet. */
  reportPath: treePath,
  /** Where the zip goes unless the student says otherwise. */
  folder: hostPath,
  /** Whether the student may choose the base. False if the course sets it. */
  canChooseBase: z.boolean(),
});
export type HandInPlan = z.infer<typeof HandInPlan>;

export const HandIn = Contents.extend({
  path: hostPath,
  bytes: count,
  /** The zip's checksum, in hexadecimal. */
  sha256: z.string(),
  /** The reports' names in the zip. */
  reports: z.array(z.string()),
});
export type HandIn = z.infer<typeof HandIn>;

export const HandInScore = CheckReport.pick({ score: true, maxScore: true, checks: true });
export type HandInScore = z.infer<typeof HandInScore>;

export const HAND_IN_REQUESTS = {
  'handIn.plan': { params: nothing, result: HandInPlan },
  /** `report` defaults to the one in the tree, and `folder` to the plan's. */
  'handIn.write': {
    params: z.object({ ids: TypedIds, report: hostPath.optional(), folder: hostPath.optional() }),
    result: HandIn,
  },
  /** The grader's preview: applies the last zip to the base and checks it. Null when cancelled. */
  'handIn.verify': { params: nothing, result: HandInScore.nullable() },
  'handIn.cancel': { params: nothing, result: nothing },
} as const;

export const HAND_IN_EVENTS = {
  /** The check that has begun. */
  'handIn.progress': CheckProgress,
} as const;
