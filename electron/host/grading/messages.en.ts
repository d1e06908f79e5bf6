import type { GradeStatus } from '../../protocol/grading.ts';

const list = (names: string[]): string =>
  names.length > 8
    ? `${names.slice(0, 6).join(', ')} and ${names.length - 6} more`
    : names.join(', ');
const submissions = (count: number): string => `${count} submission${count === 1 ? '' : 's'}`;

export const english = {
  notAFolder: (folder: string) =>
    `${folder} is not a folder. Name the folder that holds the submissions.`,
  oneTree: (folder: string) => `${folder} is one tree. Name the folder that holds the submissions.`,
  noSubmissions: (folder: string) => `${folder} holds no submission: no zip and no folder.`,
  outIsFolder:
    'The reports need a folder of their own. It may be inside the folder of submissions.',
  alreadyRunning: 'Grading is under way. Stop it first.',
  csvHeldOpen: (file: string) =>
    `${file} cannot be replaced. If Excel has it open, close it and start again: every result is kept, and nothing is graded twice.`,

  skippedLitter: 'A file or folder of the system or of a tool.',
  skippedReports: 'The reports of a grading.',
  skippedBase: 'The base.',
  skippedFile: 'Not an archive, and its name has no student number.',

  theSubmission: 'The submission',
  isLink: 'This is a link, and links are not followed. Copy the submission itself here.',
  isDevice: 'This is neither a file nor a folder.',
  tooManyFiles: (limit: number) => `It holds over ${limit} files.`,
  tooManyBytes: (megabytes: number) => `It is over the limit of ${megabytes} MB.`,
  tooDeep: (depth: number) => `Its archives are nested more than ${depth} deep.`,
  empty: 'It is empty.',
  noCode: (names: string[]) => `It has no source file, only ${list(names)}.`,
  patchAlone: (names: string[]) =>
    `It has no source file, only a patch: ${list(names)}. Apply it to a copy of the base, and grade that.`,
  workIsLinked: (names: string[]) =>
    `These are links, and the files that they lead to were not handed in: ${list(names)}.`,
  x86: 'It is the x86 xv6, not xv6-riscv.',

  twiceInZip: (name: string) => `The zip holds two different files named ${name}.`,
  rivals: (first: string, second: string) =>
    `${first} and ${second} differ, and either could be the one to grade.`,
  severalTrees: (folders: string[]) =>
    `It holds several trees that differ: ${list(folders)}. Keep one and grade again.`,
  unclearPlace: (names: string[]) =>
    `It is not clear where in the tree these belong: ${list(names)}.`,
  workElsewhere: (names: string[]) =>
    `Its kernel is the untouched base, so the work may be in what was not used: ${list(names)}.`,

  foreignFiles: (names: string[]) =>
    `Its files come from another xv6 than the base: ${list(names)}. Grade it with the tree that the student began from as the base.`,
  foreignTree:
    "It is another xv6 than the base, so its diff shows more than the student's work, and own-test may take an earlier program for theirs.",
  filledIn: (names: string[]) => `Missing from its tree, and taken from the base: ${list(names)}.`,
  noMakefile: (names: string[]) =>
    `It has no changed Makefile, and that of the base does not build ${list(names)}.`,
  openedInner: (name: string) => `${name} was unpacked.`,
  notOpened: (names: string[]) => `Archives inside the tree were not opened: ${list(names)}.`,
  notRead: (names: string[]) => `Links and special files were not read: ${list(names)}.`,
  renamed: (name: string, plain: string) => `${name} was taken for ${plain}.`,
  setAside: (names: string[]) => `Set aside as spare copies: ${list(names)}.`,
  wholeTree: (folder: string) => `A whole tree was handed in${folder && `, in ${folder}`}.`,
  besideUntouchedTree:
    'The tree in it is the untouched base, so the files beside it were laid over it.',
  outsideTree: (names: string[]) => `Outside the tree, and not used: ${list(names)}.`,
  otherBase:
    'It was made against another base than the one it is graded with, which may explain a failure.',
  unchanged: 'Nothing differs from the base.',
  noReport: 'No report was found.',

  noStudents: 'No student number was found in its name or its folders.',
  wrongName: (wanted: string) => `It should have been named ${wanted}.`,
  otherStudents: (name: string) => `${name}, inside it, bears another student number.`,
  duplicate: (student: string, names: string[]) => `Student ${student} is also in ${list(names)}.`,

  tooSlow: (seconds: number) => `Grading was stopped after ${seconds} s.`,
  buildTooSlow: 'The build ran out of time.',
  outOfMemory: (megabytes: number) => `Grading needed more than ${megabytes} MB of memory.`,
  brokeDown: (cause: string) => `Grading broke down: ${cause}`,
  endedEarly: 'Grading ended without a result.',

  statuses: {
    waiting: 'not graded yet',
    running: 'being graded',
    graded: 'graded',
    ambiguous: 'ambiguous',
    unreadable: 'unreadable',
    failed: 'grading failed',
  } satisfies Record<GradeStatus, string> as Record<GradeStatus, string>,
  found: (total: number, done: number) => `${submissions(total)}, ${total - done} to grade.`,
  scoreOf: (score: number, most: number) => `${score} of ${most}`,
  summary: (total: number, graded: number) =>
    `${submissions(total)}: ${graded} graded, ${total - graded} without a score.`,
  meanScore: (mean: number) => `Mean score: ${mean}`,
  passedOver: (name: string, reason: string) => `Passed over ${name}: ${reason}`,
  stopped: 'Stopped. Run the same command to go on.',
  retryAdvice: 'Add --retry to try again those whose grading failed.',
};
