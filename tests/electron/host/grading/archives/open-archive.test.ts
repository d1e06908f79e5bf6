import { gzipSync } from 'node:zlib';
import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { openArchive } from '../../../../../electron/host/grading/archives/open-archive.ts';
import { packZip } from '../../../../../electron/host/workspace/zip.ts';
import { MAKERS, rar4Of, rar5Of, sevenZipOf, tarOf } from './make-archives.ts';

const WORK = {
  'kernel/vm.c': 'int shared;\r\n'.repeat(40),
  'kernel/empty.h': '',
  'گزارش کار.txt': 'سلام',
  'kernel/[a]*.c': 'int odd;',
};

async function textsIn(bytes: Buffer, options?) {
  const { files } = await openArchive(bytes, 'hw3', options);
  return Object.fromEntries([...files].map(([name, data]) => [name, data.toString()]));
}

describe.each(Object.entries(MAKERS))('%s', (_, make) => {
  test('gives its files, without the junk of operating systems', async () => {
    const archive = await make({ ...WORK, '__MACOSX/._vm.c': 'fork', '.DS_Store': 'view' });
    expect(await textsIn(archive)).toEqual(WORK);
  });

  test('is refused past each limit, which is named', async () => {
    const archive = await make({ ...WORK, zeros: Buffer.alloc(2 << 20) });
    await expect(textsIn(archive, { room: { files: 99, bytes: 1 << 20 } })).rejects.toMatchObject({
      code: 'too-large',
      message: 'hw3 unpacks to over 1 MB.',
    });
    await expect(textsIn(archive, { room: { files: 3, bytes: 9 << 20 } })).rejects.toMatchObject({
      code: 'too-large',
      message: 'hw3 contains more than the limit of 3 files.',
    });
  });

  test('is called damaged when its upload was cut off', async () => {
    const archive = await make(WORK);
    await expect(textsIn(archive.subarray(0, archive.length >> 1))).rejects.toThrow(
      /^hw3 is a damaged or incomplete \w+ archive/,
    );
    expect(process.exitCode ?? 0).toBe(0);
  });
});

test('a zip keeps its comment', async () => {
  const zip = await packZip(new Map([['a.c', Buffer.from('int a;')]]), 'from the lab');
  expect((await openArchive(zip, 'hw3')).comment).toBe('from the lab');
});

test('one compressed file is named after its archive', async () => {
  const { files } = await openArchive(gzipSync('changes'), 'late/hw3.patch.gz');
  expect([...files]).toEqual([['hw3.patch', Buffer.from('changes')]]);
});

test('a tar that is cut between two files is not taken for a whole one', async () => {
  const tar = await tarOf({ 'a.c': 'int a;', 'b.c': 'int b;' });
  await expect(textsIn(tar.subarray(0, 1024))).rejects.toThrow('it ends too soon');
});

test('a Persian name in the code page of Windows is read from a tar', async () => {
  const tar = await tarOf({ 'XXXXX.txt': 'report' });
  iconv.encode('گزارش', 'windows-1256').copy(tar);
  const sum = tar
    .fill(' ', 148, 156)
    .subarray(0, 512)
    .reduce((total, byte) => total + byte, 0);
  tar.write(`${sum.toString(8).padStart(6, '0')}\0`, 148);
  expect(await textsIn(tar)).toEqual({ 'گزارش.txt': 'report' });
});

test('a changed byte fails its checksum', async () => {
  const rar = rar5Of({ 'vm.c': 'int shared;' });
  rar.write('S', rar.indexOf('shared'));
  await expect(textsIn(rar)).rejects.toThrow(
    'damaged or incomplete RAR archive (vm.c fails its checksum)',
  );
});

test('a damaged header does not hide the files after it', async () => {
  const rar = rar4Of({ 'a.c': 'int a;', 'b.c': 'int b;' });
  rar[rar.indexOf('int a;') + 'int a;'.length + 2] = 0;
  await expect(textsIn(rar)).rejects.toThrow('damaged');
});

test('a size is refused before anything is unpacked, and a false one is noticed', async () => {
  await expect(textsIn(rar5Of({ a: 'x' }, { claimedSize: 2 ** 40 }))).rejects.toThrow(
    'over 256 MB',
  );
  await expect(textsIn(rar5Of({ a: 'x'.repeat(99) }, { claimedSize: 9 }))).rejects.toThrow(
    'damaged',
  );
});

test.each([[['-psecret']], [['-psecret', '-mhe']]])(
  '7z with %j needs a password',
  async (switches) => {
    await expect(textsIn(await sevenZipOf(WORK, switches))).rejects.toThrow(
      'hw3 needs a password.',
    );
  },
);

test('one volume of several is named as such', async () => {
  await expect(textsIn(rar5Of(WORK, { isSplit: true }))).rejects.toThrow(
    'split into several files',
  );
});

test.each(['../up.c', 'kernel/../../up.c', '/top.c', 'C:/top.c'])('%s is refused', async (name) => {
  for (const archive of [await tarOf({ [name]: 'x' }), rar5Of({ [name]: 'x' })])
    await expect(textsIn(archive)).rejects.toThrow('would be unpacked outside its folder');
});

test.each([
  ['tar', () => tarOf(WORK, [{ name: 'پیوند.c', type: 'symlink', linkname: 'kernel/vm.c' }])],
  ['tar, hard', () => tarOf(WORK, [{ name: 'پیوند.c', type: 'link', linkname: 'kernel/vm.c' }])],
  ['7z', () => sevenZipOf(WORK, [], { 'پیوند.c': 'kernel/vm.c' })],
  ['RAR', () => rar5Of(WORK, { links: { 'پیوند.c': 'kernel/vm.c' } })],
])('a link (%s) is refused, or reported and left out', async (_, make) => {
  const [archive, links] = [await make(), [] as string[]];
  await expect(textsIn(archive)).rejects.toThrow('is a link');
  expect(await textsIn(archive, { onLink: (name) => links.push(name) })).toEqual(WORK);
  expect(links).toEqual(['پیوند.c']);
});

test('a name that is there twice, with different contents, is reported', async () => {
  const twice: string[] = [];
  const tar = await tarOf({ 'a.c': 'old', './a.c': 'new', 'b.c': 'same', './b.c': 'same' });
  const texts = await textsIn(tar, { onDuplicate: (name) => twice.push(name) });
  expect([texts, twice]).toEqual([{ 'a.c': 'new', 'b.c': 'same' }, ['a.c']]);
});
