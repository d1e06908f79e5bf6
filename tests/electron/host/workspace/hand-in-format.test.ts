import iconv from 'iconv-lite';
import { expect, test } from 'vitest';
import { baseFingerprint } from '../../../../electron/host/workspace/hand-in-format.ts';

test('a base with a stray byte has the fingerprint that older hand-ins carry', () => {
  const mixed = Buffer.concat([
    Buffer.from('// شمارنده‌ی ارجاع برای هر قاب '),
    Buffer.from([0xe9]),
  ]);
  const asReleased = Buffer.from(iconv.decode(mixed, 'Windows-1256'));
  const [now, released] = [mixed, asReleased].map((data) =>
    baseFingerprint(new Map([['kernel/vm.c', data]])),
  );
  expect(now).toBe(released);
});
