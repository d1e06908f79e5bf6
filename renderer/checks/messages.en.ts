import { formatCount, plural } from '../core/ui/format.ts';

export const english = {
  title: 'Checks',
  check: 'Check',
  checkHint: 'Save, build and run every check',
  runAll: 'Run all checks',
  cancel: 'Cancel',
  noTree: 'Open an xv6 folder to check it',
  turnedOff: 'The checks are turned off in this exam',
  notRun: 'Is your kernel right?',
  notRunHint: 'Each check boots your kernel and inspects the machine.',
  building: 'Building…',
  checking: (title: string) => `Checking: ${title}`,
  progress: 'Progress of the checks',
  score: 'Score',
  outOf: (max: number) => `/ ${formatCount(max)}`,
  points: (earned: number, max: number) => `${formatCount(earned)} / ${formatCount(max)}`,
  worth: (points: number) => plural(points, 'point'),
  tally: (passed: number, failed: number, skipped: number, undecided: number) =>
    [
      `${passed} passed`,
      failed && `${failed} failed`,
      skipped && `${skipped} skipped`,
      undecided && `${undecided} inconclusive`,
    ]
      .filter(Boolean)
      .join(', '),
  took: (seconds: number) => `Took ${seconds.toFixed(1)} s.`,
  partial: (ran: number, all: number) =>
    `Only ${ran} of the ${all} checks ${ran === 1 ? 'has' : 'have'} run.`,
  outdated: 'Files have changed. Run the checks again.',
  someOutdated: (count: number) => `Files have changed since ${plural(count, 'check')} ran.`,
  isOutdated: 'Outdated',
  resultOutdated: 'Files have changed since this check ran.',
  states: {
    pass: 'Passed',
    fail: 'Failed',
    skip: 'Skipped',
    inconclusive: 'Inconclusive',
    running: 'Running',
    waiting: 'Not run',
  },
  causes: 'What to fix',
  costs: (checks: number, points: number) =>
    `Costs ${plural(checks, 'check')}, ${plural(points, 'point')}`,
  earlierPhase: 'From an earlier phase.',
  hidden: 'Hidden: students’ copies lack this check.',
  withheld: (count: number) => `Grading also runs ${plural(count, 'hidden check')}.`,
  hasAdvice: 'Has a suggestion',
  details: 'About the selected check',
  runOne: 'Run this check',
  repeatSeed: (seed: number) => `Repeat with seed ${seed}`,
  debug: 'Open in the debugger',
  debugHint: 'Replaces your machine with a replay of this check, stopped where it failed',
  opening: 'Replaying…',
  showProblems: 'Show the problems',
  console: 'Console output',
};
