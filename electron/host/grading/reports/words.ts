import { translated } from '../../language.ts';
import { persian } from './words.fa.ts';

export const english = {
  columns: {
    student: 'Student',
    submission: 'Submission',
    status: 'Status',
    score: 'Score',
    outOf: 'Out of',
    notes: 'Notes',
  },
  title: 'Grades',
  base: 'Base',
  starter: 'the starter',
  submissions: 'Submissions',
  graded: 'Graded',
  unscored: 'Without a score',
  mean: 'Mean score',
  median: 'Median score',
  spread: 'Spread of scores',
  spreadAxis: 'Percent of full marks',
  failures: 'Checks that fail most',
  noFailures: 'No check failed.',
  checks: 'Checks',
  duplicate: 'duplicate',
  skipped: 'Passed over',
  verdicts: { pass: 'passed', unearned: 'no points', fail: 'failed', skip: 'skipped' },

  allSubmissions: 'All submissions',
  previous: 'Previous',
  next: 'Next',
  groups: { asked: 'Asked by the assignment', beyond: 'Beyond its text' },
  where: 'Where:',
  why: 'Why it is wrong:',
  advice: 'Advice:',
  seed: 'The seed that repeats it:',
  console: 'Console',
  buildMessages: 'Messages of the build',
  severities: { error: 'error', warning: 'warning', note: 'note' },
  report: "The student's report",
  unsafeType: 'Its type could run code, so it was saved as .bin. Rename it if you trust it.',
  changes: 'Changes against the base',
  kinds: { added: 'added', changed: 'changed', deleted: 'absent' },
  omitted: {
    binary: 'This is not a text file.',
    large: 'The changes are too long to show.',
    empty: 'There is nothing to show.',
  },
  moreChanges: (count: string) => `${count} more files differ.`,
};

export const words = translated(english, persian);
