/** The policy file, by which an administrator gives a computer its course, or sets an exam on it. */
import { statSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { besideFile } from '../platform/beside-file.ts';
import { toAsciiDigits } from '../../protocol/digits.ts';
import { readStored } from '../platform/stored-json.ts';
import { errnoOf, toLabError } from '../platform/system-errors.ts';
import { CODE_HASH } from './proctor-code.ts';
import { messages } from './messages.ts';

const MAX_HINTS = 3;
const MAX_MINUTES = 24 * 60;
/** A year such as 1405 is one of the Persian calendar. */
const FIRST_YEAR = '2000';
/** Root's own group, and on macOS the administrators'. */
const TRUSTED_GROUPS = process.platform === 'darwin' ? [0, 80] : [0];

const Deadline = z
  .string()
  .transform(toAsciiDigits)
  .pipe(z.iso.datetime({ offset: true, error: () => messages.badDeadline }))
  .refine((text) => text >= FIRST_YEAR, { error: () => messages.badDeadline })
  .transform((text) => Date.parse(text));

const Exam = z
  .strictObject({
    title: z.string().min(1).max(200),
    folder: z.string().min(1),
    deadline: Deadline.optional(),
    minutes: z.number().positive().max(MAX_MINUTES).optional(),
    hints: z.number().int().min(0).max(MAX_HINTS).default(0),
    checks: z.boolean().default(true),
    answers: z.boolean().default(false),
    proctorCode: z.string().regex(CODE_HASH, { error: () => messages.badCodeHash }),
  })
  .refine(({ deadline, minutes }) => deadline !== undefined || minutes !== undefined, {
    error: () => messages.noEnd,
  });
export type ExamPolicy = z.infer<typeof Exam>;

const FORMAT = {
  version: 1,
  schema: z.strictObject({
    version: z.literal(1),
    course: z.string().min(1).optional(),
    exam: Exam.optional(),
  }),
};

export interface Policy {
  readonly file: string;
  /** Named by `XV6LAB_POLICY`, which anybody can set. */
  readonly rehearsal: boolean;
  readonly course: string | undefined;
  readonly exam: ExamPolicy | undefined;
}

/** Not under `ProgramData`, where any user may make a folder; nor only where a variable says. */
export function systemPolicyFiles(): string[] {
  if (process.platform === 'darwin') return ['/Library/Application Support/xv6lab/policy.json'];
  if (process.platform !== 'win32') return ['/etc/xv6lab/policy.json'];
  const folders = new Set(['C:\\Program Files', process.env.ProgramFiles ?? 'C:\\Program Files']);
  return [...folders].map((folder) => path.join(folder, 'xv6lab', 'policy.json'));
}

/** Whoever can write the file, or a folder above it, can set their own deadline. */
async function demandAdministratorsOnly(file: string): Promise<void> {
  // Windows has no such modes: there, the file inherits the access list of Program Files.
  if (process.platform === 'win32') return;
  for (const start of [await realpath(file), await realpath(path.dirname(file))]) {
    for (let place = start; place !== path.dirname(place); place = path.dirname(place)) {
      const { uid, gid, mode } = await stat(place);
      const othersWrite = TRUSTED_GROUPS.includes(gid) ? 0o002 : 0o022;
      if (uid !== 0 || (mode & othersWrite) !== 0)
        throw new LabError('invalid', messages.openPolicy(file, place));
    }
  }
}

async function readPolicyFile(file: string, rehearsal: boolean): Promise<Policy> {
  const stored = await readStored(file, FORMAT);
  if (!stored) throw new LabError('not-found', messages.noPolicy(file));
  if (!rehearsal) await demandAdministratorsOnly(file);
  const { course, exam } = stored;
  return {
    file,
    rehearsal,
    course: course && besideFile(file, course),
    exam: exam && { ...exam, folder: besideFile(file, exam.folder) },
  };
}

/** A file in a folder that may not be entered counts, so that reading it says what is wrong. */
function mayExist(file: string): boolean {
  try {
    return statSync(file, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    return errnoOf(error) !== 'ENOTDIR';
  }
}

/** A policy that cannot be read or trusted throws: it must never leave an exam room open. */
export async function readPolicy(systemFiles = systemPolicyFiles()): Promise<Policy | undefined> {
  const system = systemFiles.find(mayExist);
  const file = system ?? (process.env.XV6LAB_POLICY || undefined);
  if (file === undefined) return undefined;
  return readPolicyFile(path.resolve(file), system === undefined).catch((error: unknown) => {
    throw toLabError(error, file);
  });
}
