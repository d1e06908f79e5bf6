import { englishList as list } from './name-lists.ts';

export const english = {
  notANumber: (typed: string, max: number) =>
    `"${typed}" is not a student number: use only digits, and no more than ${max}.`,
  oneOrTwo: 'Enter one or two student numbers.',
  sameNumber: (id: string) => `${id} is entered twice. If you work alone, enter it once.`,

  nothingChanged: 'No file differs from the base, so the zip contains no code.',
  baseAsOpened:
    'Your files are compared with the tree as it was when the lab first opened it. If you had already started the work, or the course uses another tree, choose the original tree as the base.',
  deleted: (paths: string[]) =>
    `A hand-in cannot record deleted files, so the grader will use the base's copy of ${list(paths)}.`,
  caseClash: (paths: string[]) =>
    `These names differ only in case, so the grader's computer may use the wrong file, or none: ${list(paths)}. Rename yours.`,
  otherBase:
    'This hand-in was made against another base, so the result may be wrong. Give that base with --base, or its course with --course.',
  otherAssignment: (theirs: string, wanted: string) =>
    `This hand-in was made for the assignment "${theirs}", not for "${wanted}".`,
  leftOut: (paths: string[]) => `Left out because they are not source files: ${list(paths)}.`,
  noReport: 'There is no report in the zip. Write report.md in the tree, or choose a report file.',
  oldReport: (file: string) =>
    `There is no report in the zip: ${file} is the same as in the base. Write this assignment's report in it, or choose a report file.`,
  doneAlone: 'This assignment is done alone, but the zip has two student numbers.',
  savedPhase: (id: string) =>
    `The tree is on another phase now, so the zip holds your files as they were when you left "${id}". To change them, go back to that phase.`,
  phaseNotBegun: (current: string, id: string) =>
    `The tree is on the phase "${current}", so the zip holds all your changes since that phase began. To hand in only the work for "${id}", go to that phase before you begin it (xv6lab phase).`,
  backedUp: (file: string) =>
    `A file with the zip's name already existed. It was backed up as ${file}`,

  notAReport: (file: string, extensions: string[]) =>
    `${file} cannot be the report. A report must have one of these types: ${extensions.join(', ')}.`,
  reportTooLarge: (file: string, megabytes: number) =>
    `${file} is over the limit of ${megabytes} MB for a report.`,
  emptyReport: (file: string) => `The report ${file} is empty.`,
  zipTooLarge: (megabytes: number, largest: string) =>
    `The zip would be over the limit of ${megabytes} MB. Move the large files out of the tree: the largest is ${largest}.`,
  notAFolder: (folder: string) => `${folder} is not a folder, so the zip cannot be saved there.`,
  notWritten: 'No hand-in has been written yet.',

  wrote: (files: number, reports: string[]) =>
    `Packed ${[`${files} changed or added file${files === 1 ? '' : 's'}`, ...reports].join(' and ')}.`,
  verifying: "Grader's preview: applying the zip to the base and running the checks.",
  scored: (score: number, max: number) => `The zip scores ${score} of ${max}.`,
  writtenAnyway: 'The zip was still written, and you can hand it in as it is.',
  notVerified: (cause: string) => `The zip was written, but could not be checked. ${cause}`,
};
