import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  applyFrameChanges,
  emptyFrameMap,
  encodeFrameChanges,
} from '../../../electron/protocol/frame-changes.ts';

const bytes = fc.uint8Array({ minLength: 64, maxLength: 64, max: 2 });
const frameMap = fc.record({ roles: bytes, sharers: bytes });

test('changes turn the old map into the new one', () => {
  fc.assert(
    fc.property(frameMap, frameMap, (before, after) => {
      applyFrameChanges(before, encodeFrameChanges(before, after));
      expect(before).toEqual(after);
    }),
  );
});

test('an unchanged map costs nothing, and a long run a few bytes', () => {
  const [before, after] = [emptyFrameMap(70_000), emptyFrameMap(70_000)];
  expect(encodeFrameChanges(before, after)).toHaveLength(0);
  after.roles.fill(4);
  const changes = encodeFrameChanges(before, after);
  expect(changes).toHaveLength(16);
  applyFrameChanges(before, changes);
  expect(before.roles.every((role) => role === 4)).toBe(true);
});
