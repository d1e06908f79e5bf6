import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { expect, test } from 'vitest';
import {
  decodeRecording,
  encodeRecording,
} from '../../../../electron/host/debug/recording-file.ts';
import { smallTree } from '../../../emulator/debug/debugged.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { DebuggedLab, lineOf } from './debugged-lab.ts';

const FIXTURE = fileURLToPath(new URL('fixtures/format-1.xv6run', import.meta.url));
const stored = readFileSync(FIXTURE);
const recording = await decodeRecording(stored, 'the fixture');

test('a saved run opens in another lab, with no tree, at the same moment and with its sources', async () => {
  const root = smallTree();
  const lab = await DebuggedLab.boot(root);
  await lab.type('echo kept > note\n');
  await lab.shows('note\n$ ');
  // The disk that is saved must be the one that this boot began with.
  await lab.request('machine.reset', {});
  await lab.shows('$ ');
  const breakpoint = {
    file: 'user/walker.c',
    line: lineOf(root, 'user/walker.c', 'total = 9'),
    process: null,
  };
  await lab.request('debug.setBreakpoints', { breakpoints: [breakpoint] });
  await lab.type('cat note; rm note; walker\n');
  const stop = await lab.stopped();
  const [{ now }, screen, frames] = [lab.status!, lab.screen, structuredClone(lab.frames)];
  expect(screen).toContain('\nkept\n');
  await lab.request('debug.setBreakpoints', { breakpoints: [] });
  await lab.request('machine.resume', {});
  await lab.shows('kept\n$ ');
  await lab.request('debug.goTo', { at: now, hart: stop.scope.hart });
  const folder = scratchFolder();
  const saved = await lab.request('recording.save', { path: path.join(folder, 'دفاع') });
  expect(await lab.request('recording.list', { path: folder })).toEqual([
    { name: 'دفاع.xv6run', path: saved.path },
  ]);

  const other = await DebuggedLab.open();
  const status = await other.request('recording.open', { path: saved.path });
  expect(status).toMatchObject({
    now,
    present: lab.status!.present,
    stop: { location: stop.location },
  });
  expect([other.screen, other.frames]).toEqual([screen, frames]);
  expect(await other.request('debug.source', { path: breakpoint.file })).toContain('total = 9');
  expect((await other.evaluate('square.name')).value).toBe('"box"');
  await other.type('echo live\n');
  await other.request('machine.resume', {});
  await other.shows('kept\n$ echo live\nlive\n');
});

test('a recording of the first release still replays, so the machine behaves as it did', async () => {
  const lab = await DebuggedLab.open();
  // It is refused unless it ends in the very state that it was saved in. See fixtures/record.ts.
  const status = await lab.request('recording.open', { path: FIXTURE });
  expect(status).toMatchObject({ now: recording.at, present: recording.recipe.instructions });
  await lab.request('debug.goTo', { at: status.present });
  expect(lab.screen).toMatch(/^(?=.*H.*I)[.HI]{8,}$/);
});

test('so does one of behaviour 2', async () => {
  const lab = await DebuggedLab.open();
  const status = await lab.request('recording.open', {
    path: FIXTURE.replace('format-1.', 'behaviour-2.'),
  });
  await lab.request('debug.goTo', { at: status.present });
  expect(lab.screen).toMatch(/^(?=.*H.*I)[.HI]{8,}$/);
});

const flipped = (index: number) => Buffer.from(stored).fill(stored[index] ^ 1, index, index + 1);
const { recipe } = recording;

test.each([
  ['an empty file', Buffer.alloc(0), 'is not a recording'],
  ['half a header', stored.subarray(0, 20), 'ends within its header'],
  ['a later format', Buffer.from(stored).fill(9, 11, 12), 'is in format 9'],
  [
    'a truncated file',
    stored.subarray(0, -1),
    `incomplete, with ${stored.length - 1} of ${stored.length}`,
  ],
  ['a flipped bit', flipped(200), 'do not match their checksum'],
  ['another behaviour', await encodeRecording(recording, 77), 'with emulator version 77'],
  [
    'input out of order',
    await encodeRecording({
      ...recording,
      recipe: { ...recipe, stimuli: recipe.stimuli.toReversed() },
    }),
    'out of order',
  ],
  ['a hart too many', await encodeRecording({ ...recording, hart: 7 }), 'refers to a hart'],
  [
    'a kernel that is none',
    await encodeRecording({ ...recording, kernel: new Uint8Array(9) }),
    'not an ELF',
  ],
  [
    'an impossible machine',
    await encodeRecording({
      ...recording,
      recipe: { ...recipe, options: { ...recipe.options, quantum: 0 } },
    }),
    'quantum must be',
  ],
  ['another ending', await encodeRecording({ ...recording, finalHash: 'feed' }), 'ends in state'],
  [
    'missing input',
    await encodeRecording({ ...recording, recipe: { ...recipe, stimuli: [] } }),
    'differs from the recording',
  ],
])('%s is refused with the cause', async (_what, bytes, cause) => {
  const lab = await DebuggedLab.open();
  const file = path.join(scratchFolder(), 'bad.xv6run');
  writeFileSync(file, bytes);
  await expect(lab.request('recording.open', { path: file })).rejects.toMatchObject({
    code: 'invalid',
    message: expect.stringContaining(cause),
  });
  expect((await lab.request('lab.state', {})).machine.boot).toBeNull();
});
