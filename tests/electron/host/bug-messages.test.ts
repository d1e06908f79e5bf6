import { expect, test } from 'vitest';
import { english } from '../../../electron/host/explain/bugs/summary.en.ts';
import { persian } from '../../../electron/host/explain/bugs/summary.fa.ts';
import { FINDINGS } from '../../../electron/host/explain/findings.en.ts';
import { HintTopic } from '../../../electron/protocol/checks.ts';
import { catalogueFaults } from './catalogue-faults.ts';

const TOPICS = HintTopic.options.filter((topic) => !(topic in FINDINGS));
const each = (field: string, values: unknown[]) => values.map((value) => ({ [field]: value }));
const access = { access: 'store', address: 0x54321n };
const FAULTS = [
  'null',
  'read-only',
  'outside',
  'not-code',
  'refused',
  'stack',
  'floating-point',
  'illegal',
  'other',
].map((problem) => ({ problem, ...access, stackPages: 12345, cause: 23456 }));
const VARIANTS = {
  'null-pointer': [{}, { returnedBy: null }, { returnedBy: null, variable: null }],
  'unmapped-device': each('isMapped', [true, false]),
  'bad-address': each('why', ['read-only', 'user-value', null]),
  'stack-full': each('depth', [1, 12345]),
  'lock-retaken': [{}, { returned: null }],
  'lock-held-in-switch': [{}, { returned: null }, { lock: null }],
  'bad-free': each('problem', ['null', 'unaligned', 'outside']),
  'init-exited': [...each('fault', FAULTS), { fault: null }, { fault: null, wasKilled: false }],
  panic: [{ facts: { end: { panic: '54321' }, trap: null }, fault: null }],
  'lock-never-released': each('holder', [
    'self',
    'cycle',
    'exited',
    'other',
    'uninitialised',
    'freed',
  ]),
  'endless-loop': each('variables', [[], ['v54321']]),
  starved: each('state', ['RUNNABLE', 'S54321']),
  'endless-sleep': each('waitsFor', ['child', 'pipe', 'disk', 'interrupts', 'other']),
  'lost-wakeup': [{}, { variable: null, woken: null }],
  'user-crash': each('fault', FAULTS),
  'out-of-bounds': each('index', [-12345, 12345]),
};

test.each(TOPICS)('the Persian for %s says all that the English does', (topic) => {
  const summary = (VARIANTS[topic] ?? [{}]).map((variant) => ({ access: 'store', ...variant }));
  expect(catalogueFaults(english.topics[topic], persian.topics[topic], { summary })).toEqual([]);
});

test.each(TOPICS)('%s has three hints, which begin with a question and hold no code', (topic) => {
  for (const { hints } of [english.topics[topic], persian.topics[topic]]) {
    expect(hints).toHaveLength(3);
    expect(hints[0]).toMatch(/[?؟]$/);
    for (const hint of hints) expect(hint).toMatch(/^[^=;{}&|]+$/);
  }
});

test('only the cause that is about MAXVA has hints about it', () => {
  const about = TOPICS.filter((topic) => english.topics[topic].hints.join().includes('MAXVA'));
  expect(about).toEqual(['address-too-high']);
});
