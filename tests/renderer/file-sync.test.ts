import fc from 'fast-check';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { LabError } from '../../electron/protocol/errors.ts';
import { AUTOSAVE_MS, FileSync, RETRY_MS } from '../../renderer/editor/file-sync.ts';

const LATENCY_MS = 10;

/** A file on a slow disk, open in a buffer that keeps its undo history. */
function openFile(text: string) {
  const asFile = (contents: string) =>
    ({ text: contents, revision: `#${contents}`, encoding: 'UTF-8', lineEnds: 'LF' }) as const;
  const latency = () => new Promise((resolve) => setTimeout(resolve, LATENCY_MS));
  const world = { disk: text as string | null, full: false, history: [text], writes: 0 };
  const type = (typed: string) => {
    world.history.push(typed);
    sync.edited();
  };
  const disk = {
    async read() {
      await latency();
      if (world.disk === null) throw new LabError('not-found', 'Gone.');
      return asFile(world.disk);
    },
    async write(contents: string, revision: string | null) {
      world.writes++;
      await latency();
      if (world.full) throw new LabError('unavailable', 'The disk is full.');
      if (revision !== null && revision !== `#${world.disk}`) throw new LabError('conflict', 'No.');
      world.disk = contents;
      return asFile(contents);
    },
  };
  const shown = () => world.history.at(-1)!;
  const sync = new FileSync(asFile(text), disk, { getText: shown, replaceText: type }, () => {});
  const changeOutside = (contents: string | null) => {
    world.disk = contents;
    void sync.diskChanged();
  };
  return { world, sync, type, shown, changeOutside };
}

const settle = () => vi.advanceTimersByTimeAsync(2 * AUTOSAVE_MS + 20 * LATENCY_MS);

describe('a file synced with the disk', () => {
  beforeEach(() => void vi.useFakeTimers());
  afterEach(() => void vi.useRealTimers());

  it('is written once for a burst of typing', async () => {
    const { world, type } = openFile('');
    for (const text of ['a', 'ab', 'abc']) type(text);
    await settle();
    expect(world).toMatchObject({ disk: 'abc', writes: 1 });
  });

  it('sends an explicit save before returning, as an unloading page needs', () => {
    const { world, sync, type } = openFile('');
    type('a');
    void sync.save();
    expect(world.writes).toBe(1);
  });

  it('does not mistake the change event of its own write for a conflict', async () => {
    const { world, sync, type } = openFile('');
    type('a');
    void sync.save();
    void sync.diskChanged();
    type('ab');
    await settle();
    expect([world.disk, sync.status.problem]).toEqual(['ab', null]);
  });

  it('finds a conflict on saving even when no change event came', async () => {
    const { world, sync, type } = openFile('old');
    type('mine');
    world.disk = 'theirs';
    await settle();
    expect([world.disk, sync.status.problem?.kind]).toEqual(['theirs', 'conflict']);
  });

  it.each([
    ['keepMine', 'mine', 'theirs'],
    ['takeTheirs', 'theirs', 'mine'],
  ] as const)('leaves the other version one undo away after %s', async (choice, kept, other) => {
    const { world, sync, type, changeOutside } = openFile('old');
    type('mine');
    changeOutside('theirs');
    await settle();
    void sync[choice]();
    await settle();
    expect([world.disk, ...world.history.slice(-2)]).toEqual([kept, other, kept]);
    expect(sync.status).toMatchObject({ dirty: false, problem: null });
  });

  it('keeps trying a save that failed', async () => {
    const { world, sync, type } = openFile('');
    world.full = true;
    type('a');
    await settle();
    expect(sync.status.problem).toEqual({ kind: 'failed', message: 'The disk is full.' });
    world.full = false;
    await vi.advanceTimersByTimeAsync(RETRY_MS);
    expect([world.disk, sync.status.problem]).toEqual(['a', null]);
  });

  it('does not recreate a deleted file by itself, and resumes when it returns', async () => {
    const { world, type, changeOutside } = openFile('old');
    changeOutside(null);
    type('mine');
    await settle();
    expect(world.disk).toBeNull();
    changeOutside('old');
    await settle();
    expect(world.disk).toBe('mine');
  });

  it('ends in sync or reports why not, and loses no latest version, whatever the order of events', async () => {
    const step = fc.constantFrom('type', 'external', 'delete', 'save', 'notice', 'wait', 'blink');
    await fc.assert(
      fc.asyncProperty(fc.array(step, { maxLength: 14 }), async (steps) => {
        const { world, sync, type, shown, changeOutside } = openFile('old');
        let unseenOutside: string | null = null;
        for (const [index, name] of steps.entries()) {
          if (name === 'type') type(`mine ${index}`);
          else if (name === 'external') changeOutside((unseenOutside = `theirs ${index}`));
          else if (name === 'delete') changeOutside((unseenOutside = null));
          else if (name === 'save') void sync.save();
          else if (name === 'notice') void sync.diskChanged();
          else await vi.advanceTimersByTimeAsync(name === 'wait' ? AUTOSAVE_MS : LATENCY_MS);
        }
        await settle();
        expect(sync.status.problem === null).toBe(world.disk === shown());
        if (unseenOutside) expect([world.disk, ...world.history]).toContain(unseenOutside);
        if (steps.lastIndexOf('type') > steps.lastIndexOf('external')) {
          expect(shown()).toBe(`mine ${steps.lastIndexOf('type')}`);
        }
        sync.dispose();
      }),
      { numRuns: 400 },
    );
  });
});
