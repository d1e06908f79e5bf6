import { formatCount, formatFixed, plural } from '../core/ui/format.ts';

export const english = {
  title: 'Grade submissions',
  fields: { folder: 'Submissions', base: 'Base', course: 'Course file', out: 'Reports' },
  hints: {
    folder: 'A folder with a zip or a folder for each',
    base: "The course's own",
    course: "The lab's own",
    out: 'A folder inside that of the submissions',
  },
  choose: {
    folder: 'Choose the folder of submissions',
    baseFolder: "Choose the base's folder",
    baseZip: "Choose the base's zip",
    course: 'Choose the course file',
    out: 'Choose the folder for the reports',
  },
  empty: 'Choose a folder of submissions',
  emptyHint:
    'Each is laid over the base, built and checked. None of its commands is run on this computer.',
  start: { idle: 'Start grading', stopped: 'Resume', finished: 'Grade new and changed' },
  stop: 'Stop',
  retry: 'Retry the failed',
  goesOn: 'Grading goes on if you close this, for as long as the lab is open.',
  progress: 'Progress of grading',
  standing: {
    running: (done: number, all: number) =>
      `Grading: ${formatCount(done)} of ${formatCount(all)} done`,
    stopped: (done: number, all: number) =>
      `Stopped: ${formatCount(done)} of ${formatCount(all)} done`,
    finished: (_done: number, all: number) => `Finished: ${plural(all, 'submission')}`,
  },
  mean: (mean: number) => `Mean score ${formatFixed(mean, 1)}`,
  unscored: (count: number) => `${formatCount(count)} without a score`,
  skipped: (count: number) => `${plural(count, 'item')} in the folder passed over`,
  reportsAreIn: 'The reports are in',
  showReports: 'Show the reports in their folder',
  copyReportPath: 'Copy the path of the HTML report',

  submissions: 'Graded submissions',
  statuses: {
    waiting: 'Waiting',
    running: 'Reading',
    ambiguous: 'Ambiguous',
    unreadable: 'Unreadable',
    failed: 'Grading failed',
  },
  duplicate: 'Duplicate',
  details: 'About the chosen submission',
  where: 'Where:',
  why: 'Why it is wrong:',
  buildErrors: 'Errors of the build',
  changes: 'Changed files',
};
