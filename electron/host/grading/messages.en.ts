import type { GradeStatus } from '../../protocol/grading.ts';
import { englishList as list } from '../hand-in/name-lists.ts';

const submissions = (count: number): string => `${count} submission${count === 1 ? '' : 's'}`;

export const english = {
  notAFolder: (folder: string) =>
    `${folder} is not a folder. Choose the folder that contains the submissions.`,
  oneTree: (folder: string) =>
    `${folder} is a single xv6 tree. Choose the folder that contains the submissions.`,
  noSubmissions: (folder: string) => `${folder} contains no submission (no zip and no folder).`,
  outIsFolder:
    'The reports need a folder of their own. It may be inside the folder of submissions.',
  alreadyRunning: 'Grading is already running. Stop it first.',
  csvHeldOpen: (file: string) =>
    `${file} cannot be replaced. If Excel has it open, close it and start again: every result is saved, and nothing is graded twice.`,

  skippedJunk: 'Created by the operating system or a tool.',
  skippedReports: 'The reports of a grading run.',
  skippedBase: 'The base tree.',
  skippedFile: 'Not an archive, and its name has no student number.',

  theSubmission: 'The submission',
  isLink: 'This is a link, and links are not followed. Copy the submission itself here.',
  isDevice: 'This is neither a file nor a folder.',
  tooManyFiles: (limit: number) => `It has more than ${limit} files.`,
  tooManyBytes: (megabytes: number) => `It is over the limit of ${megabytes} MB.`,
  tooDeep: (depth: number) => `Its archives are nested more than ${depth} deep.`,
  empty: 'It is empty.',
  noCode: (names: string[]) => `It has no source file, only ${list(names)}.`,
  onlyPatch: (names: string[]) =>
    `It has no source file, only a patch: ${list(names)}. Apply it to a copy of the base, and grade that.`,
  workIsLinked: (names: string[]) =>
    `These are links, and the files that they point to were not handed in: ${list(names)}.`,
  x86: 'It is the x86 xv6, not xv6-riscv.',

  twiceInZip: (name: string) => `The zip contains two different files named ${name}.`,
  conflicts: (first: string, second: string) =>
    `${first} and ${second} differ, and either could be the one to grade.`,
  severalTrees: (folders: string[]) =>
    `It contains several trees that differ: ${list(folders)}. Keep one and grade again.`,
  unclearLocation: (names: string[]) =>
    `It is not clear where in the tree these belong: ${list(names)}.`,
  workElsewhere: (names: string[]) =>
    `Its kernel is the same as the base's, so the work may be in these files, which were not used: ${list(names)}.`,

  foreignFiles: (names: string[]) =>
    `These files come from a different xv6 than the base: ${list(names)}. Grade it with the tree that the student started from as the base.`,
  foreignTree:
    "It is a different xv6 than the base, so its diff shows more than the student's work, and a program that was already there may be mistaken for the student's own test.",
  filledIn: (names: string[]) => `Missing from its tree, and taken from the base: ${list(names)}.`,
  noMakefile: (names: string[]) =>
    `It has no changed Makefile, and the base's Makefile does not build ${list(names)}.`,
  openedInner: (name: string) => `${name} was unpacked.`,
  notOpened: (names: string[]) => `Archives inside the tree were not opened: ${list(names)}.`,
  notRead: (names: string[]) => `Links and special files were not read: ${list(names)}.`,
  renamed: (name: string, plain: string) => `${name} was treated as ${plain}.`,
  ignoredBackups: (names: string[]) => `Ignored as backup copies: ${list(names)}.`,
  wholeTree: (folder: string) => `A whole tree was handed in${folder && `, in ${folder}`}.`,
  besideUntouchedTree:
    'The tree in it is the unchanged base, so the files next to it were applied to it.',
  outsideTree: (names: string[]) => `Outside the tree, and not used: ${list(names)}.`,
  otherBase:
    'It was made against a different base than the one used for grading, which may explain a failure.',
  unchanged: 'Nothing differs from the base.',
  noReport: 'No report was found.',

  noStudents: 'No student number was found in its name or its folders.',
  wrongName: (wanted: string) => `It should have been named ${wanted}.`,
  otherStudents: (name: string) => `It contains ${name}, which has a different student number.`,
  duplicate: (student: string, names: string[]) => `Student ${student} is also in ${list(names)}.`,

  tooSlow: (seconds: number) => `Grading was stopped after ${seconds} s.`,
  buildTooSlow: 'The build ran out of time.',
  outOfMemory: (megabytes: number) => `Grading needed more than ${megabytes} MB of memory.`,
  crashed: (cause: string) => `Grading failed with an error: ${cause}`,
  endedEarly: 'its thread ended without a result.',

  statuses: {
    waiting: 'not graded yet',
    running: 'being graded',
    graded: 'graded',
    ambiguous: 'ambiguous',
    unreadable: 'unreadable',
    failed: 'grading failed',
  } satisfies Record<GradeStatus, string> as Record<GradeStatus, string>,
  found: (total: number, done: number) => `${submissions(total)}, ${total - done} to grade.`,
  scoreOf: (score: number, max: number) => `${score} of ${max}`,
  summary: (total: number, graded: number) =>
    `${submissions(total)}: ${graded} graded, ${total - graded} without a score.`,
  meanScore: (mean: number) => `Mean score: ${mean}`,
  skipped: (name: string, reason: string) => `Skipped ${name}: ${reason}`,
  stopped: 'Stopped. Run the same command to continue.',
  retryAdvice: 'Add --retry to regrade the submissions whose grading failed.',
};
