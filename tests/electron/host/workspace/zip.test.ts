import fc from 'fast-check';
import iconv from 'iconv-lite';
import { truncateSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { MAX_FILES } from '../../../../electron/host/workspace/sources.ts';
import {
  MAX_ZIP_BYTES,
  packZip,
  openZip,
  readZip,
} from '../../../../electron/host/workspace/zip.ts';
import { LabError } from '../../../../electron/protocol/errors.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import { rawZip } from '../../../support/zips.ts';

const parseZip = async (zip: Buffer, label: string) => (await openZip(zip, label)).files;
const namesIn = async (zip: Buffer) => [...(await parseZip(zip, 'a.zip')).keys()];

test.each(['../a.c', 'x/../../a.c', '/a.c', 'C:/a.c', '..\\a.c', '\\\\server\\a.c'])(
  'an entry named %s is refused',
  async (name) => {
    await expect(namesIn(rawZip([{ name }]))).rejects.toThrow('outside its folder');
  },
);

test('a link is refused', async () => {
  const zip = rawZip([{ name: 'kernel', data: '..', mode: 0o120777 }]);
  await expect(namesIn(zip)).rejects.toThrow('"kernel" is a link');
});

test('limits are checked from the directory, before anything is unpacked', async () => {
  const bomb = rawZip(
    [1, 2, 3].map((n) => ({ name: `${n}`, data: 'not deflate', claimedSize: 1e8 })),
  );
  await expect(namesIn(bomb)).rejects.toThrow('unpacks to over 256 MB');
  const crowd = rawZip(Array.from({ length: MAX_FILES + 1 }, (_, n) => ({ name: `${n}` })));
  await expect(namesIn(crowd)).rejects.toThrow(`the limit is ${MAX_FILES}`);

  const file = path.join(scratchFolder(), 'big.zip');
  writeFileSync(file, '');
  truncateSync(file, MAX_ZIP_BYTES + 1);
  await expect(readZip(file)).rejects.toThrow('128 MB');
});

test('an entry that understates its size is refused', async () => {
  const zip = await packZip(new Map([['a', Buffer.alloc(1e6)]]));
  zip.writeUInt32LE(10, zip.indexOf('PK\x01\x02') + 24);
  await expect(namesIn(zip)).rejects.toThrow('damaged');
});

test('other archives and passwords are named', async () => {
  await expect(namesIn(Buffer.from('Rar!\x1a\x07\x00'))).rejects.toThrow('RAR');
  await expect(namesIn(rawZip([{ name: 'a', flags: 1, claimedSize: 1 }]))).rejects.toThrow(
    'password',
  );
});

test.each(['utf8', 'cp720', 'windows-1256'])(
  'Persian names stored as %s are read',
  async (encoding) => {
    const name = 'پروژه سوم/آزمون.c'
      .replace('پ', encoding === 'cp720' ? 'ب' : 'پ')
      .replace('ژ', 'ز');
    expect(await namesIn(rawZip([{ name: iconv.encode(name, encoding) }]))).toEqual([name]);
  },
);

test('backslashes separate folders, and junk files are dropped', async () => {
  const names = ['xv6\\kernel\\vm.c', '__MACOSX/xv6/._vm.c', 'xv6/vm.c:Zone.Identifier', 'xv6/'];
  expect(await namesIn(rawZip(names.map((name) => ({ name }))))).toEqual(['xv6/kernel/vm.c']);
});

test('a damaged zip gives a clear error or true contents, and nothing else', async () => {
  const contents = ['int a;\n'.repeat(50), 'all:\n\ttrue\n'];
  const zip = await packZip(
    new Map(contents.map((text, n) => [`kernel/${n}.c`, Buffer.from(text)])),
  );
  const flips = fc.array(fc.tuple(fc.nat(zip.length - 1), fc.nat(255)), {
    minLength: 1,
    maxLength: 6,
  });
  await fc.assert(
    fc.asyncProperty(flips, fc.option(fc.nat(zip.length), { freq: 2 }), async (changes, cut) => {
      const damaged = Buffer.from(zip.subarray(0, cut ?? undefined));
      for (const [at, value] of changes) damaged[at] = value;
      const result = await parseZip(damaged, 'a.zip').catch((error) => error);
      if (result instanceof Map)
        for (const data of result.values()) expect(contents).toContain(String(data));
      else expect(result).toBeInstanceOf(LabError);
    }),
    { numRuns: 500 },
  );
});

test('a folder without its closing slash is not taken for a file', async () => {
  const zip = rawZip([{ name: 'kernel', mode: 0o040755 }, { name: 'kernel/vm.c' }]);
  expect(await namesIn(zip)).toEqual(['kernel/vm.c']);
});
