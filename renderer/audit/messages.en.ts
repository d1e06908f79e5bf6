import type { Discovery } from '../../electron/protocol/checks.ts';
import { plural } from '../core/ui/format.ts';

export const english = {
  title: 'Findings',
  count: (findings: number) => plural(findings, 'finding'),
  outdatedCount: (findings: number) => plural(findings, 'outdated finding'),
  outdated: 'Files have changed since this run.',
  details: 'About the selected finding',
  idle: 'The auditor watches every run',
  idleHint:
    'It explains crashes and hangs, reads the page tables, the free list and your counters, and reports a mistake at the line that made it.',
  clean: 'The auditor found no problems in this run.',
  cleanSoFar: 'The auditor found no problems in what it could watch.',
  notSanitized: 'It is not looking for races, lock order or memory errors.',
  sanitize: 'Look for races, lock order and memory errors',
  sanitizeHint:
    'Checks every memory access of the kernel, which makes the machine several times slower',
  fromNextRun: 'This takes effect at the next Run or Reboot.',
  goToOther: 'Go to that moment',
  discovery: 'What the auditor detected',
  flag: 'COW flag',
  counters: 'Reference counters',
  discovered: {
    pending: 'Not known yet',
    found: 'Found',
    absent: 'Not found',
  } satisfies Record<Discovery['flag']['state'], string>,
  limit: 'Not checked',
  future: '(not reached yet)',
  goBack: 'Go to this moment',
  goBackHint: 'Takes the whole machine back to the moment when this happened',
  showFrame: 'Show this frame in the map',
  at: (address: string) => `at ${address}`,
  why: 'Why it is wrong.',
  backtrace: 'Call stack',
  hint: (level: number) => `Hint ${level}.`,
  firstHint: 'Show a hint',
  nextHint: (level: number, all: number) => `Next hint (${level} of ${all})`,
};
