import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { english as reasonsEn } from '../../../electron/host/checks/reasons.en.ts';
import { persian as reasonsFa } from '../../../electron/host/checks/reasons.fa.ts';
import { readCourse } from '../../../electron/host/course/course.ts';
import * as discoveryEn from '../../../electron/host/explain/discovery.en.ts';
import * as discoveryFa from '../../../electron/host/explain/discovery.fa.ts';
import * as findingsEn from '../../../electron/host/explain/findings.en.ts';
import * as findingsFa from '../../../electron/host/explain/findings.fa.ts';
import * as inspectorEn from '../../../electron/host/explain/inspector.en.ts';
import * as inspectorFa from '../../../electron/host/explain/inspector.fa.ts';
import { COMMANDS } from '../../../electron/protocol/commands.ts';
import { CHECKOUT } from '../../support/scratch.ts';
import { catalogueFaults, probe } from './catalogue-faults.ts';

const ENGLISH = { phrases: reasonsEn, ...discoveryEn, findings: findingsEn.FINDINGS };
const PERSIAN = { phrases: reasonsFa, ...discoveryFa, findings: findingsFa.FINDINGS };

const CATALOGUES = readdirSync(path.join(CHECKOUT, 'electron'), { recursive: true })
  .map(String)
  .filter((name) => /(messages|inspector|debugger)\.fa\.ts$/.test(name));

/** For entries that look their argument up, which a probe cannot stand in for. */
const SAMPLES = {
  [path.join('main', 'messages.fa.ts')]: { command: Object.keys(COMMANDS) },
  [path.join('cli', 'messages.fa.ts')]: { verdict: ['pass', 'fail', 'skip'] },
};

test('the walk finds the catalogues, and each kind of fault', () => {
  expect(CATALOGUES).toContain(path.join('host', 'toolchain', 'core', 'messages.fa.ts'));
  const english = {
    lost: 'Saved',
    same: 'Saved',
    latin: 'Saved',
    open: 'Saved',
    deep: { arabic: 'One' },
    short: (from, to) => `From ${from} to ${to}`,
    sound: (count, names) => `${count} of ${names.join(', ')}`,
  };
  const persian = {
    same: 'Saved',
    latin: 'Stored',
    open: '\u2066ذخیره شد',
    deep: { arabic: 'يك' },
    short: (from) => `از ${from}`,
    sound: (count, names) => `${count.toLocaleString('fa')} از ${names.join('، ')}`,
  };
  expect(catalogueFaults(english, persian)).toEqual([
    'lost is missing',
    'same equals the English',
    'latin has no Persian',
    'open has unbalanced isolates',
    'deep.arabic has Arabic letters',
    'short drops an argument',
  ]);
});

test.each(CATALOGUES)('%s says all that the English does', async (name) => {
  const file = path.join(CHECKOUT, 'electron', name);
  const [, source] = /\benglish\b[^;]*from '(.+)'/.exec(readFileSync(file, 'utf8'))!;
  const { english } = await import(path.resolve(path.dirname(file), source));
  const { persian } = await import(file);
  expect(Object.keys(english)).not.toEqual([]);
  expect(catalogueFaults(english, persian, SAMPLES[name])).toEqual([]);
});

test('the Persian messages for crashes say all that the English ones do', () => {
  expect(catalogueFaults(inspectorEn.crashes, inspectorFa.crashes)).toEqual([]);
});

test('the Persian checks say all that the English ones do, in each variant', () => {
  const each = (field: string, values: unknown[], more = {}) =>
    values.map((value) => ({ ...more, [field]: value }));
  const blame = { operation: 'fork' };
  const pages = ['above-maxva', 'unmapped', 'kernel-only', 'read-only', 'cow', 'writable'];
  const slips = ['spare', 'missing'].flatMap((how) => [`${how}-increment`, `${how}-decrement`]);
  const slipped = each('error', [null, 'overwritten', 'wrong-start', ...slips], blame);
  const findings = {
    'writable-shared': each('processes', [probe(), Array.from({ length: 6 }, probe)], {
      ...blame,
      error: null,
    }),
    'gained-permission': each('permission', ['W', 'X', 'U'], blame),
    'lost-permission': each('permission', ['V', 'U'], blame),
    'wrong-result': [
      { isMapped: true, overruns: true },
      { isMapped: true, overruns: false },
      { isMapped: false, overruns: false },
    ].map((each) => ({ ...blame, ...each })),
    'wrong-registers': [
      { inChild: true },
      { inChild: false, isSkip: true },
      { inChild: false, isSkip: false },
    ].map((each) => ({ ...blame, ...each, register: 10 })),
    'counters-overflow': each('sharedWith', [undefined, 7], blame),
    'mapped-and-free': slipped,
    'double-free': slipped,
    leak: slipped,
    'wrong-count': slipped,
    'endless-fault': each('page', pages, { ...blame, access: 'store' }),
  };
  const flags = [
    ...each('state', ['pending', 'found']),
    ...each('why', ['copied', 'writable', 'unmarked'], { state: 'absent' }),
  ];
  const counters = [
    ...each('state', ['pending', 'absent', 'found']),
    { state: 'found', layout: probe({ name: null }) },
  ];
  const operations = ['failed-fork', 'exit', 'exec', 'call', 'added', 'fault', 'interrupt'];
  const where = probe(blame);
  const events = ['page-fault', 'context-switch', 'call:fork', 'mark:start'];
  const samples = {
    ...Object.fromEntries(
      Object.keys(ENGLISH.findings).map((kind) => [
        `findings.${kind}.summary`,
        findings[kind] ?? [blame, { source: null }],
      ]),
    ),
    flagText: flags,
    countersText: counters,
    'phrases.finding': [{ finding: probe({ ...blame, kind: 'deadlock', parties: [] }) }],
    'phrases.asleep': each('operation', [undefined, ...operations]),
    'phrases.limit': each('limit', ['instructions', 'time', 'console', 'stuck'], { where }),
    'phrases.fork-copies': each('where', [where, null]),
    'phrases.build-failed': each('diagnostic', [probe(), undefined]),
    'phrases.kfree-misses-zero': [{ where }],
    'phrases.lab-lacks': [{ unsupported: probe({ kind: 'device' }) }],
    'phrases.event-count': each('event', events, { count: 3, bound: 2 }),
    'phrases.event-early': each('event', events, { before: 'free' }),
    'phrases.event-absent': each('event', events),
    'phrases.wrong-info': each('field', ['uptime', 'totalram', 'freeram', 'procs']),
    'phrases.wrong-time': each('field', ['created', 'exited', 'running', 'ready', 'sleeping']),
    'phrases.own-setting': each('policy', ['rr', 'fcfs']),
    'phrases.no-setting': each('policy', ['rr', 'fcfs']),
    'phrases.own-times-unknown': [{ missing: ['burst', 'waiting', 'turnaround'] }],
    'phrases.event-unseen': each('event', events),
    'phrases.handler-misled': each('wrongArgument', ['address', 'table']),
    'phrases.too-slow': [{ where }],
    'phrases.page-unmarked': [{ where }],
    'phrases.counters-elsewhere': [{ where }],
    'phrases.kfree-disobeys': each('outcome', ['freed', 'overwritten', 'not-lowered'], { where }),
    'phrases.own-test-child-failed': each('status', [probe(), undefined]),
    'phrases.needs-disk': each('error', ['full', 'unreadable']),
    'phrases.counters': each('counters', counters.map(probe)),
    'phrases.flag': each('flag', flags.map(probe)),
    'phrases.no-own-test': each('unlisted', [probe(), undefined]),
    'phrases.own-test-unclean': each('status', [probe(), undefined]),
  };
  expect(catalogueFaults(ENGLISH, PERSIAN, samples)).toEqual([]);
});

test("the assignment's Persian texts say all that its English ones do", async () => {
  const { assignment } = await readCourse();
  const textsIn = (language: string) =>
    JSON.parse(JSON.stringify(assignment, (_, value) => value?.[language] ?? value));
  const pick = (language: string) => {
    const { groups, checks, failures } = textsIn(language);
    const texts = [...groups, ...checks].map(({ title, note, description, passed }) => ({
      title,
      note,
      description,
      passed,
    }));
    return { texts, failures };
  };
  expect(pick('en').texts).toHaveLength(17);
  expect(catalogueFaults(pick('en'), pick('fa'))).toEqual([]);
});

test.each(Object.entries(PERSIAN.findings))(
  'the Persian hints for %s begin with a question and hold no code',
  (_, { hints }) => {
    expect(hints[0]).toMatch(/؟$/);
    for (const hint of hints) expect(hint).toMatch(/^[^=;{}&|]+$/);
  },
);
