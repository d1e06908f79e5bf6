/** Remembers what a folder of reports was made from, so that a mark can be entered later. */
import path from 'node:path';
import { CheckId } from '../../protocol/checks.ts';
import { LabError } from '../../protocol/errors.ts';
import { GradingJob } from '../../protocol/grading.ts';
import { Language } from '../../protocol/language.ts';
import { z } from '../../protocol/schema.ts';
import { readStored, writeStored } from '../platform/stored-json.ts';
import { withSubject } from '../platform/system-errors.ts';
import { messages } from './messages.ts';
import { JOB_FILE } from './reports-folder.ts';

const LastJob = GradingJob.omit({ out: true }).extend({
  only: z.array(CheckId).readonly().optional(),
  language: Language,
});
type LastJob = z.infer<typeof LastJob>;

/**
 * Version 2 adds `make`, and version 3 `assignment`. Each is written only when it is needed, since
 * an older lab would grade without that field.
 */
const FORMAT = { version: 3, schema: LastJob };
const fileIn = (out: string): string => path.join(out, JOB_FILE);

export function writeLastJob(out: string, job: LastJob): Promise<void> {
  const format = {
    ...FORMAT,
    version: job.assignment !== undefined ? 3 : job.make?.length ? 2 : 1,
  };
  return withSubject(fileIn(out), writeStored(fileIn(out), format, LastJob.parse(job)));
}

export async function readLastJob(out: string): Promise<LastJob> {
  const job = await readStored(fileIn(out), FORMAT);
  if (!job) throw new LabError('not-found', messages.notGradedYet(out));
  return job;
}
