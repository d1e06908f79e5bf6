import { formatCount, plural } from '../core/ui/format.ts';

export const english = {
  title: 'Checks',
  check: 'Check',
  checkHint: 'Save, build and run every check',
  runAll: 'Run all checks',
  cancel: 'Cancel',
  noTree: 'Open a tree to check it',
  turnedOff: 'The checks are turned off in this exam',
  notRun: 'Is your kernel right?',
  notRunHint: 'Each check boots your kernel afresh, and watches the machine itself.',
  building: 'Building…',
  checking: (title: string) => `Checking: ${title}`,
  progress: 'Progress of the checks',
  score: 'Score',
  outOf: (most: number) => `/ ${formatCount(most)}`,
  points: (earned: number, most: number) => `${formatCount(earned)} / ${formatCount(most)}`,
  worth: (points: number) => plural(points, 'point'),
  tally: (passed: number, failed: number, skipped: number) =>
    [`${passed} passed`, failed && `${failed} failed`, skipped && `${skipped} skipped`]
      .filter(Boolean)
      .join(', '),
  took: (seconds: number) => `Took ${seconds.toFixed(1)} s.`,
  partial: (ran: number, all: number) => `This score is for ${ran} of the ${all} checks.`,
  outdated: 'Files have changed since. Run the checks again.',
  states: {
    pass: 'Passed',
    fail: 'Failed',
    skip: 'Skipped',
    running: 'Running',
    waiting: 'Not run',
  },
  hasAdvice: 'Has advice',
  details: 'About the chosen check',
  runOne: 'Run this check',
  repeatSeed: (seed: number) => `Repeat with seed ${seed}`,
  debug: 'Open in the debugger',
  debugHint: 'Replays the check, in place of your machine, up to the moment when it went wrong',
  opening: 'Replaying…',
  showProblems: 'Show the problems',
  console: 'What the guest printed',
  discovery: 'What the auditor discovered',
};
