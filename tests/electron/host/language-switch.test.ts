import path from 'node:path';
import { afterEach, expect, test } from 'vitest';
import { setLanguage } from '../../../electron/host/platform/language.ts';
import { editFile } from '../../support/edit-tree.ts';
import { MUTATIONS } from '../../support/mutations.ts';
import { scratchTree } from '../../support/scratch.ts';
import { smallTree } from './checks/checked.ts';
import { DebuggedLab } from './debug/debugged-lab.ts';

afterEach(() => setLanguage('en'));

const PERSIAN = /\p{Script=Arabic}/u;

test('a failed check and its replay speak Persian, and English after a switch', async () => {
  const lab = await DebuggedLab.open(smallTree(MUTATIONS['no-pte-check'].edits));
  await lab.request('settings.update', { language: 'fa' });
  await lab.request('checks.run', { only: ['bad-address'] });
  await lab.request('checks.debug', { id: 'bad-address' });

  // The cause is traced once the replay has come to rest.
  await expect.poll(() => lab.findings.at(-1)?.cause, { timeout: 120_000 }).toBe('null-pointer');
  await lab.request('debug.watch', { target: { kind: 'frame', frame: 0 } });

  const said = async () => {
    const { last } = await lab.request('checks.list', {});
    const [check] = last!.checks;
    const audit = await lab.request('audit.state', {});
    const { origin, status, watches } = await lab.request('debug.state', {});
    const scope = status!.stop!.scope;
    return {
      title: check.title,
      reason: check.reason,
      toolchain: last!.build.reason,
      discovery: last!.discovery!.flag.text,
      hint: await lab.request('audit.hint', { kind: 'panic', level: 0 }),
      replayTitle: origin!.title,
      // These are worded on the machine's thread.
      finding: audit!.findings.at(-1)!.summary,
      stop: status!.stop!.detail,
      watch: watches[0].label,
      use: (await lab.request('memory.frame', { frame: 0 }))!.use,
      refusal: await lab.evaluate('1 / 0', scope).catch(({ message }) => message),
    };
  };

  const persian = await said();
  for (const text of Object.values(persian)) expect(text).toMatch(PERSIAN);
  for (const text of [persian.reason, persian.finding, persian.stop, lab.findings.at(-1)!.summary])
    expect(text).toMatch(/هسته از اشاره‌گر تهی .*walk.*uvmunshare/);

  await lab.request('settings.update', { language: 'en' });
  const english = await said();
  for (const text of Object.values(english)) expect(text).not.toMatch(PERSIAN);
  for (const text of [english.reason, english.finding, english.stop])
    expect(text).toMatch(/null pointer that walk returned.*uvmunshare/);
  expect(english.replayTitle).toBe("Invalid addresses don't crash the kernel");
});

test("the lab's own diagnostics and a tree's notes follow a switch", async () => {
  const root = scratchTree('starter');
  editFile(root, 'Makefile', /^/, 'endif\n');
  const lab = await DebuggedLab.open(path.join(root, 'kernel'));
  await lab.request('settings.update', { language: 'fa' });
  await lab.request('machine.run', {});
  await lab.request('checks.run', { only: ['build'] });
  const said = async () => {
    const { build, workspace } = await lab.request('lab.state', {});
    const { last } = await lab.request('checks.list', {});
    return [build!.diagnostics[0].message, last!.checks[0].reason, workspace!.notes[0]];
  };

  for (const text of await said()) expect(text).toMatch(/^\p{Script=Arabic}/u);
  await lab.request('settings.update', { language: 'en' });
  expect(await said()).toEqual([
    "This 'endif' has no matching 'if'.",
    "The tree does not build: Makefile:1: This 'endif' has no matching 'if'.",
    expect.stringMatching(/^That folder is part of the tree in /),
  ]);
});
