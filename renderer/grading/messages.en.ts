import { formatCount, formatFixed, plural } from '../core/ui/format.ts';

export const english = {
  title: 'Grade submissions',
  fields: { folder: 'Submissions', base: 'Base', course: 'Course file', out: 'Reports' },
  hints: {
    folder: 'A folder with one zip or folder per submission',
    base: 'The course’s base',
    course: 'The built-in course',
    out: 'A folder inside the submissions folder',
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
    'Each is applied to the base, built and checked. None of its commands is run on this computer.',
  start: { idle: 'Start grading', stopped: 'Resume', finished: 'Grade new and changed' },
  stop: 'Stop',
  retry: 'Retry failed submissions',
  continuesHint: 'Grading continues if you close this dialog, as long as the lab is open.',
  progress: 'Progress of grading',
  phases: {
    running: (done: number, all: number) =>
      `Grading: ${formatCount(done)} of ${formatCount(all)} done`,
    stopped: (done: number, all: number) =>
      `Stopped: ${formatCount(done)} of ${formatCount(all)} done`,
    finished: (_done: number, all: number) => `Finished: ${plural(all, 'submission')}`,
  },
  mean: (mean: number) => `Mean score ${formatFixed(mean, 1)}`,
  unscored: (count: number) => `${formatCount(count)} without a score`,
  skipped: (count: number) => `${plural(count, 'item')} in the folder skipped`,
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
  details: 'About the selected submission',
  where: 'Where:',
  why: 'Why it is wrong:',
  buildErrors: 'Build errors',
  changes: 'Changed files',
};
