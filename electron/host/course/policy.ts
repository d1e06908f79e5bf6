/** The policy file, by which an administrator gives a computer its course, or sets an exam on it. */
import { statSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { errnoOf, withSubject } from '../platform/system-errors.ts';
import { trimmed } from '../platform/written/paths.ts';
import { Deadline } from './deadline.ts';
import { messages } from './messages.ts';
import { openRequired } from './required-file.ts';

const MAX_HINTS = 3;
const MAX_MINUTES = 24 * 60;
/** Root's own group, and on macOS the administrators'. */
const TRUSTED_GROUPS = process.platform === 'darwin' ? [0, 80] : [0];

/** The salt and the key, as `hashProctorCode` writes them. */
const CODE_HASH = /^scrypt1:[\da-f]{32}:[\da-f]{64}$/;

const Exam = z
  .strictObject({
    title: z.string().trim().min(1).max(200),
    folder: z.string().min(1),
    /** The id of one of the course's assignments. */
    assignment: z.string().min(1).optional(),
    deadline: Deadline.optional(),
    minutes: z.number().positive().max(MAX_MINUTES).optional(),
    hints: z.number().int().min(0).max(MAX_HINTS).default(0),
    checks: z.boolean().default(true),
    answers: z.boolean().default(false),
    proctorCode: z
      .string()
      .overwrite((hash) => trimmed(hash).toLowerCase())
      .regex(CODE_HASH, { error: () => messages.badCodeHash }),
  })
  .refine(({ deadline, minutes }) => deadline !== undefined || minutes !== undefined, {
    error: () => messages.noEnd,
  });
export type ExamPolicy = z.infer<typeof Exam>;

/** Version 2 adds the exam's `assignment`. */
const FORMAT = {
  version: 2,
  schema: z
    .strictObject({
      version: z.literal([1, 2]),
      course: z.string().min(1).optional(),
      exam: Exam.optional(),
    })
    .refine(({ version, exam }) => version > 1 || exam?.assignment === undefined, {
      path: ['exam', 'assignment'],
      error: () => messages.needsVersion(2),
    }),
};

export interface Policy {
  readonly file: string;
  /** Whether the file was named by `XV6LAB_POLICY`, which any user can set. */
  readonly rehearsal: boolean;
  readonly course: string | undefined;
  readonly exam: ExamPolicy | undefined;
}

/** On Windows, any user can write to `ProgramData` or change a variable, so neither is relied on. */
export function systemPolicyFiles(): string[] {
  if (process.platform === 'darwin') return ['/Library/Application Support/xv6lab/policy.json'];
  if (process.platform !== 'win32') return ['/etc/xv6lab/policy.json'];
  const folders = new Set(['C:\\Program Files', process.env.ProgramFiles ?? 'C:\\Program Files']);
  return [...folders].map((folder) => path.join(folder, 'xv6lab', 'policy.json'));
}

/** Whoever can write the file, or a folder above it, can set their own deadline. */
async function requireAdminOnly(file: string): Promise<void> {
  // Windows has no such modes: there, the file inherits the access list of Program Files.
  if (process.platform === 'win32') return;
  for (const start of [await realpath(file), await realpath(path.dirname(file))]) {
    for (let entry = start; entry !== path.dirname(entry); entry = path.dirname(entry)) {
      const { uid, gid, mode } = await stat(entry);
      const othersWrite = TRUSTED_GROUPS.includes(gid) ? 0o002 : 0o022;
      if (uid !== 0 || (mode & othersWrite) !== 0)
        throw new LabError('invalid', messages.untrustedPolicy(file, entry));
    }
  }
}

async function readPolicyFile(file: string, rehearsal: boolean): Promise<Policy> {
  const { value, resolve } = await openRequired(file, FORMAT, messages.noPolicy);
  const { course, exam } = value;
  if (!rehearsal) await requireAdminOnly(file);
  return {
    file,
    rehearsal,
    course: course && resolve(['course'], course),
    exam: exam && { ...exam, folder: resolve(['exam', 'folder'], exam.folder) },
  };
}

/** True for a file in an unreadable folder too, so that reading the file reports the error. */
function mayExist(file: string): boolean {
  try {
    return statSync(file, { throwIfNoEntry: false }) !== undefined;
  } catch (error) {
    return errnoOf(error) !== 'ENOTDIR';
  }
}

/** Throws if the policy cannot be read or trusted: ignoring it would lift an exam's restrictions. */
export async function readPolicy(systemFiles = systemPolicyFiles()): Promise<Policy | undefined> {
  const system = systemFiles.find(mayExist);
  const file = system ?? (process.env.XV6LAB_POLICY || undefined);
  if (file === undefined) return undefined;
  return withSubject(file, readPolicyFile(path.resolve(file), system === undefined));
}

/** How many hints this computer's exam allows. Undefined if it has no exam. */
export async function hintsAllowed(): Promise<number | undefined> {
  return (await readPolicy())?.exam?.hints;
}
