import type { GradeStatus, StudentStatus } from '../../protocol/grading.ts';
import { englishList as list } from '../hand-in/name-lists.ts';

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? '' : 's'}`;
const submissions = (count: number): string => counted(count, 'submission');

export const english = {
  notAFolder: (folder: string) =>
    `${folder} is neither a folder nor an archive. Choose the folder or the zip that contains the submissions.`,
  oneTree: (folder: string) =>
    `${folder} is a single xv6 tree. Choose the folder that contains the submissions.`,
  noSubmissions: (folder: string) => `${folder} contains no submission (no zip and no folder).`,
  outIsFolder:
    'The reports need a folder of their own. It may be inside the folder of submissions.',
  basesAreFolder: "The earlier phases' hand-ins cannot be the submissions that are being graded.",
  notGradedYet: (out: string) => `${out} is not a folder of reports. Run grade with --out first.`,
  notWhileRunning: 'Marks can be entered once grading has finished or been stopped.',
  alreadyRunning: 'Grading is already running. Stop it first.',
  csvHeldOpen: (file: string) =>
    `${file} cannot be replaced. If Excel has it open, close it and start again: every result is saved, and nothing is graded twice.`,

  skippedJunk: 'Created by the operating system or a tool.',
  skippedReports: 'The reports of a grading run.',
  skippedBase: 'Used as a base.',
  skippedEarlier:
    "An earlier phase's hand-in whose students are unknown. Put their numbers in its name.",
  skippedNotEarlier: (phase: number, current: number) =>
    `Not used as a base: it is named for phase ${phase}, and phase ${current} is being graded.`,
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
    `It has no source file, only a patch that has no changes in it: ${list(names)}.`,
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
  includedBase: (names: string[]) =>
    `It was built over the base that it includes, which differs from the one used for grading${names.length > 0 ? ` in ${list(names)}` : ''}.`,
  builtOver: (names: string[]) => `It was built over its students' earlier work: ${list(names)}.`,
  comparedWith: (names: string[]) =>
    `Its changes are shown against its students' earlier work: ${list(names)}.`,
  earlierNotRead: (name: string, cause: string) =>
    `The earlier hand-in ${name} was not used. ${cause}`,
  needsEarlierPhase: (error: string) =>
    `It uses something that the base does not have, perhaps from an earlier phase. Grade it with the earlier hand-ins (--bases), or enter a score by hand. The error: ${error}`,
  notInOwnBase: (error: string) =>
    `It does not build over its students' earlier work, which they may have changed since. Ask for their whole tree, or enter a score by hand. The error: ${error}`,
  basesDiffer: (names: string[]) =>
    `Its score depends on which earlier hand-in it is built over: ${list(names)}. Keep only the right one among the earlier hand-ins.`,
  oversized: (names: string[], mebibytes: number) =>
    `Over the limit of ${mebibytes} MiB for a source file, and left out of the build: ${list(names)}.`,
  inconclusive: (ids: string[]) =>
    `These checks could not tell whether the kernel is right: ${list(ids)}. Read the code, and enter their points by hand.`,
  laterBranches: (names: string[]) =>
    `Its repository has newer work on another branch: ${list(names)}. Check out the right branch and grade again, or enter a score by hand.`,
  unchanged: 'Nothing differs from the base.',
  noReport: 'No report was found.',

  duplicate: (student: string, names: string[]) => `Student ${student} is also in ${list(names)}.`,

  commits: (total: number, days: number, authors: string[]) =>
    `${counted(total, 'commit')} on ${counted(days, 'day')}, by ${list(authors)}.`,
  manyCommits: (total: number, days: number, authors: string[]) =>
    `Over ${total} commits. The latest were made on ${counted(days, 'day')}, by ${list(authors)}.`,
  noCommits: "The repository has no commit of the students' own.",
  authorOf: (name: string, commits: number) => `${name} (${counted(commits, 'commit')})`,
  askAt: (place: string, question: string) => `At ${place}: ${question}`,
  askFailure: (title: string) => `The check "${title}" fails. Why, and how would you fix it?`,
  askAdvice: (advice: string) => `${advice} Why did you do it this way?`,
  askFunction: (name: string) => `Explain your code in ${name}. What would go wrong without it?`,
  askChange: 'Explain this change. What would go wrong without it?',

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
  studentStatuses: {
    final: 'final',
    unmarked: 'needs marks',
    review: 'needs review',
    missing: 'nothing handed in',
    waiting: 'not graded yet',
  } satisfies Record<StudentStatus, string> as Record<StudentStatus, string>,
  finalMarks: (done: number, all: number) =>
    `${done} of ${counted(all, 'student')} have a final mark. Only those are in the gradebook files.`,
  noGradebookFiles:
    'No gradebook file was written, because checks were left out, by --only or as hidden.',
  handedInNothing: (students: string) => `Handed in nothing: ${students}`,
  similar: (a: string, b: string, percent: number) => `Similar (${percent}%): ${a} and ${b}`,
  morePairs: (count: number) => `The report has ${counted(count, 'more similar pair')}.`,
  found: (total: number, done: number) => `${submissions(total)}, ${total - done} to grade.`,
  scoreOf: (score: number, max: number) => `${score} of ${max}`,
  summary: (total: number, graded: number) =>
    `${submissions(total)}: ${graded} graded, ${total - graded} without a score.`,
  meanScore: (mean: number) => `Mean score: ${mean}`,
  skipped: (name: string, reason: string) => `Skipped ${name}: ${reason}`,
  stopped: 'Stopped. Run the same command to continue.',
  retryAdvice: 'Add --retry to regrade the submissions whose grading failed.',
  grading: (title: string, id: string) => `Assignment: ${title} (${id})`,
  whichAssignment: (ids: string) =>
    `The submissions do not show which assignment they are for. Choose one with --assignment, or in the window: ${ids}.`,
  otherAssignment: (theirs: string, graded: string) =>
    `This hand-in was made for the assignment "${theirs}", and you are grading "${graded}", so it has no score. Ask for the right zip, or check this one with "xv6lab check --assignment ${graded}" and enter its points by hand.`,
  namedForOther: (theirs: string, graded: string) =>
    `It has the zip name of the assignment "${theirs}", and you are grading "${graded}".`,
  checkItYourself: (graded: string) =>
    `It does not get full marks, so it may be the wrong file. If it is the right one, name it as "${graded}" asks, and grade again.`,
  marksOfOther: (out: string, id: string) =>
    `${out} holds marks for the assignment "${id}". Choose another folder for this assignment's reports.`,
  studentsCopy: (ids: string) =>
    `This is the students' copy of the assignment, so its hidden checks did not run: ${ids}. Grade with your own copy.`,
};
