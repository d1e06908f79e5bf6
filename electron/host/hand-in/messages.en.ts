const MAX_LISTED = 8;
const list = (paths: string[]): string =>
  paths.slice(0, MAX_LISTED).join(', ') +
  (paths.length > MAX_LISTED ? ` and ${paths.length - MAX_LISTED} more` : '');

export const english = {
  notANumber: (typed: string, most: number) =>
    `"${typed}" is not a student number: it must be digits alone, ${most} at most.`,
  oneOrTwo: 'Give one student number, or two.',
  sameNumber: (id: string) => `${id} is given twice. If you work alone, give it once.`,

  nothingChanged: 'No file differs from the base, so the zip holds no code.',
  baseAsOpened:
    'Changes are measured from the tree as the lab first opened it. If you had begun the work by then, or the course grades against another tree, choose that tree as the base.',
  deleted: (paths: string[]) =>
    `A hand-in cannot say that a file was deleted, so the base's copy will be used for ${list(paths)}.`,
  caseClash: (paths: string[]) =>
    `These names differ only in case, so an assistant's computer may use the wrong file, or none: ${list(paths)}. Rename yours.`,
  otherBase:
    'This hand-in was made against another base, so the result may be wrong. Name that base with --base, or its course with --course.',
  leftOut: (paths: string[]) => `Left out, as they are not source files: ${list(paths)}.`,
  noReport: 'There is no report in the zip. Write report.md in the tree, or bring a file.',
  keptEarlier: (file: string) => `Another file had the zip's name. It is kept as ${file}`,

  notAReport: (file: string, extensions: string[]) =>
    `${file} cannot be the report, which is a file of one of these types: ${extensions.join(', ')}.`,
  reportTooLarge: (file: string, megabytes: number) =>
    `${file} is over the limit of ${megabytes} MB for a report.`,
  emptyReport: (file: string) => `The report ${file} is empty.`,
  zipTooLarge: (megabytes: number, largest: string) =>
    `The zip would be over the limit of ${megabytes} MB. Move the large files out of the tree: the largest is ${largest}.`,
  notAFolder: (folder: string) => `${folder} is not a folder, so the zip cannot go there.`,
  notWritten: 'No hand-in has been written yet.',

  wrote: (files: number, reports: string[]) =>
    `Packed ${[`${files} changed or added file${files === 1 ? '' : 's'}`, ...reports].join(' and ')}.`,
  verifying: 'Laying the zip over the base, and checking it as an assistant will.',
  scored: (score: number, most: number) => `The zip scores ${score} of ${most}.`,
  standsAnyway: 'It is written all the same, and can be handed in as it is.',
  notVerified: (cause: string) => `The zip is written, but could not be checked. ${cause}`,
};
