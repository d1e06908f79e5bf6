import { expect, test } from 'vitest';
import { TIMELINE_KINDS } from '../../../../electron/protocol/debug.ts';
import { FRAME_BYTES, RAM_BASE } from '../../../../electron/protocol/memory.ts';
import { addProgram, editFile } from '../../../support/edit-tree.ts';
import { PATIENTLY } from '../../../support/lab.ts';
import { mutatedTree } from '../../../support/mutations.ts';
import { scratchTree } from '../../../support/scratch.ts';
import { DebuggedLab, lineOf } from './debugged-lab.ts';

const WHOLE_RUN = { from: 0, to: null, start: 0, limit: 1000 };
const [WRITABLE, COW] = [0x4, 0x100];

const solution = scratchTree('solution');
addProgram(
  solution,
  'share',
  `volatile int *page = (int *)sbrk(4096);
  *page = 1;
  if (fork() == 0) {
    *page = 2;
    exit(7);
  }
  wait(0);
  *page = 3;
  printf("shared\\n");`,
);
editFile(solution, 'kernel/sysproc.c', /sys_kill\(void\)\s*\{/, '$& panic("on purpose");');

test('from a finding, the store is found in a copyout that does not copy, with memory as it was then', async () => {
  const root = mutatedTree('forgets-copyout');
  addProgram(
    root,
    'peek',
    `char *page = sbrk(4096);
    int ends[2];
    pipe(ends);
    printf("page %p\\n", page);
    if (fork() == 0) {
      write(ends[1], "x", 1);
      exit(read(ends[0], page, 1));
    }
    wait(0);
    printf("parent sees %s\\n", page);`,
  );
  const lab = await DebuggedLab.boot(root);
  await lab.type('peek\n');
  await lab.shows('parent sees x\n$ ');
  const page = BigInt(/page (0x\w+)/.exec(lab.screen)![1]);
  const finding = lab.findings.find(({ virtualAddress }) => virtualAddress === Number(page))!;
  expect(finding.kind).toBe('kernel-write');
  await lab.request('machine.pause', {});
  const frame = finding.frame!;
  expect(lab.roleOf(frame)).toBe('free');
  const [findingCount, screenAtEnd] = [lab.findings.length, lab.screen];

  const { stop } = await lab.request('debug.goTo', { at: finding.instructions });
  expect(stop!.location).toMatchObject({ function: 'copyout', file: 'kernel/vm.c' });
  expect(BigInt((await lab.evaluate('dstva')).value)).toBe(page);
  expect(await lab.functions()).toEqual(
    expect.arrayContaining(['piperead', 'usertrap', 'read', 'main']),
  );
  expect([lab.roleOf(frame), lab.frames.sharers[frame]]).toEqual(['sharedCow', 2]);
  expect(lab.memory!.processes.filter(({ name }) => name === 'peek')).toHaveLength(2);
  expect(lab.screen).toMatch(/page 0x\w+\n$/);

  // The same store answers "who wrote this last?", asked a little later.
  await lab.request('debug.goTo', { at: finding.instructions + 300 });
  const last = await lab.request('debug.lastWrite', { target: { kind: 'frame', frame } });
  expect(last).toMatchObject({ now: finding.instructions, stop: { reason: 'write' } });
  expect(last.stop!.detail).toContain('write 0x78 over 0x0');

  await lab.request('debug.setStopOn', { finding: true });
  await lab.request('debug.goTo', { at: finding.instructions - 50 });
  expect(await lab.resume()).toMatchObject({ reason: 'finding', detail: finding.summary });
  await lab.request('debug.setStopOn', { finding: false });

  await lab.type('echo later\n');
  await lab.request('machine.resume', {});
  await lab.shows('later\nlater\n');
  expect(lab.screen.startsWith(`${screenAtEnd}echo later\n`)).toBe(true);
  expect(lab.findings.filter(({ instructions }) => instructions <= last.present)).toHaveLength(
    findingCount,
  );
});

test("a run's timeline leads to each fault's walk, and to the history of its frame", async () => {
  const lab = await DebuggedLab.boot(solution);
  await lab.type('share\n');
  await lab.shows('shared\n$ ');
  const { events } = await lab.request('debug.events', {
    ...WHOLE_RUN,
    kinds: [...TIMELINE_KINDS],
  });
  const texts = events.map(({ text }) => text);
  const milestones = [
    'sh (2) forks child 3',
    'Process 3 starts running share',
    'share (3) forks child 4',
    'share (4) exits with 7',
  ];
  expect(texts).toEqual(expect.arrayContaining(milestones));
  expect(events.map(({ at }) => at)).toEqual(events.map(({ at }) => at).sort((a, b) => a - b));

  const { density, samples } = await lab.request('debug.timeline', {
    from: 0,
    to: null,
    columns: 500,
  });
  const total = (counts: number[]) => counts.reduce((sum, each) => sum + each);
  expect(total(density.fork)).toBe(3);
  expect(total(density.free)).toBeGreaterThan(0);
  expect(Math.max(...samples.map(({ shared }) => shared))).toBeGreaterThan(0);

  // Queries leave a running machine running.
  const faults = events.filter(({ kind, pid }) => kind === 'cowFault' && pid === 4);
  const walks = [];
  for (const { at } of faults) walks.push((await lab.request('debug.fault', { at }))!);
  expect(lab.machine!.state).toBe('running');
  const line = lineOf(solution, 'user/share.c', '*page = 2');
  const { event, before, after, resumedAt } = walks.find(({ location }) => location.line === line)!;
  const { from, to } = event.page!;
  expect(before.map(({ level }) => level)).toEqual([2, 1, 0]);
  expect(before[1].frame).toBe(before[2].table);
  expect([before[2].frame, before[2].flags & (WRITABLE | COW)]).toEqual([from, COW]);
  expect([after[2].frame, after[2].flags & (WRITABLE | COW)]).toEqual([to, WRITABLE]);

  await lab.request('machine.pause', {});
  await lab.request('debug.goTo', { at: event.at });
  expect(lab.stop.location).toMatchObject({ file: 'user/share.c', line });
  const counters = lab.memory!.counters;
  expect(lab.memory!.rewound).toBe(true);
  expect(lab.memory!.copies.map((copy) => copy.to)).not.toContain(to);

  const story = (await lab.request('debug.frameHistory', { frame: from }))!;
  expect(story.entries.map(({ kind, pid }) => `${kind} ${pid}`)).toEqual([
    'allocated 3',
    'mapped 3',
    'protected 3',
    'shared 4',
    'copied 4',
    'madeWritable 3',
    'unmapped 3',
    'freed 2',
  ]);
  const doer = (kind: string) =>
    story.entries.find((entry) => entry.kind === kind)!.backtrace.map((each) => each.function);
  expect(doer('allocated')).toContain('sys_sbrk');
  expect(doer('shared')).toEqual(expect.arrayContaining(['mappages', 'uvmcopy']));
  expect(doer('protected')).toContain('uvmcopy');
  expect((await lab.request('debug.state', {})).status!.now).toBe(event.at);

  await lab.request('debug.goTo', { at: resumedAt });
  expect(lab.memory!.counters).toMatchObject({
    cowFaults: counters.cowFaults + 1,
    copied: counters.copied + 1,
  });
  expect(lab.roleOf(to)).toBe('private');

  const writers = [
    [{ kind: 'counter', frame: from }, 'kfree'],
    [{ kind: 'pte', pid: 4, virtualAddress: event.page!.virtualAddress }, 'uvmunshare'],
    [
      { kind: 'physical', address: `0x${(RAM_BASE + to * FRAME_BYTES).toString(16)}`, length: 4 },
      'memmove',
    ],
  ] as const;
  for (const [target, writer] of writers) {
    await lab.request('debug.goTo', { at: resumedAt });
    await lab.request('debug.lastWrite', { target });
    expect(await lab.functions()).toContain(writer);
  }
});

test('a crashed machine can be taken back to before its panic, and crashes again', async () => {
  const lab = await DebuggedLab.boot(solution);
  await lab.type('kill 9\n');
  await expect.poll(() => lab.machine?.state, PATIENTLY).toBe('crashed');
  const end = await lab.stopped();
  expect(end).toMatchObject({ reason: 'end', location: { function: 'sys_kill' } });
  const { present } = lab.status!;

  await lab.request('debug.setStopOn', { panic: true });
  const { stop } = await lab.request('debug.continueBackwards', {});
  expect(stop).toMatchObject({ reason: 'panic', location: end.location });
  expect(lab.machine).toMatchObject({ state: 'paused', crash: null });
  expect(lab.screen).not.toContain('on purpose');

  await lab.resume();
  expect(lab.machine).toMatchObject({ state: 'crashed', crash: { message: 'panic: on purpose' } });
  expect(lab.status).toMatchObject({ now: present, present });
  expect(lab.screen.match(/on purpose/g)).toHaveLength(1);
});

test('a failed check opens at the moment when it went wrong', async () => {
  const lab = await DebuggedLab.open(mutatedTree('forgets-copyout'));
  const report = await lab.request('checks.run', { only: ['copyout'] });
  const result = report!.checks.find(({ id }) => id === 'copyout')!;
  expect(result).toMatchObject({ status: 'fail', replayable: true });

  const { stop } = await lab.request('checks.debug', { id: 'copyout' });
  expect(stop!.location).toMatchObject({
    function: 'copyout',
    file: result.file,
    line: result.line,
  });
  expect(lab.findings.map(({ kind }) => kind)).toContain('kernel-write');
  expect((await lab.request('debug.state', {})).origin).toMatchObject({ kind: 'check' });
  const stack = await lab.request('debug.stack', { hart: stop!.scope.hart });
  const outermost = stack.at(-1)!;
  expect(outermost.program).not.toBeNull();
  expect(await lab.request('debug.source', { path: outermost.file! })).toContain(
    outermost.function,
  );
});
