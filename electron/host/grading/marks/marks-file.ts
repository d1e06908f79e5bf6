/** Stores what an assistant decided. It is beside the reports, and outlives every stored result. */
import path from 'node:path';
import { Marks } from '../../../protocol/grading.ts';
import { z } from '../../../protocol/schema.ts';
import { readStored, writeStored } from '../../platform/stored-json.ts';
import { withSubject } from '../../platform/system-errors.ts';
import { MARKS_FILE } from '../reports-folder.ts';

const Assignment = z.object({
  name: z.string(),
  /** Of the submission's bytes, so that another file of that name is not taken for it. */
  fingerprint: z.string(),
  /** The learning platform's id for whoever uploaded it. */
  uploader: z.string().optional(),
  students: z.array(z.string()),
});
export type Assignment = z.infer<typeof Assignment>;

const StudentMarks = Marks.extend({
  student: z.string(),
  /** The fingerprint of the submission that `score` and `overrides` are about. */
  judged: z.string().optional(),
  /** The fingerprint of the submission that counts, and of all that the assistant chose among. */
  chosen: z.object({ fingerprint: z.string(), among: z.array(z.string()) }).optional(),
});
export type StudentMarks = z.infer<typeof StudentMarks>;

const Decisions = z.object({ assignments: z.array(Assignment), marks: z.array(StudentMarks) });
export type Decisions = z.infer<typeof Decisions>;

const FORMAT = { version: 1, schema: Decisions };

/** A damaged file is an error, so that it is never replaced by an empty one. */
export async function readDecisions(out: string): Promise<Decisions> {
  return (await readStored(path.join(out, MARKS_FILE), FORMAT)) ?? { assignments: [], marks: [] };
}

export async function writeDecisions(out: string, decisions: Decisions): Promise<void> {
  const file = path.join(out, MARKS_FILE);
  await withSubject(file, writeStored(file, FORMAT, decisions));
}
