import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import which from 'which';
import { editFile } from '../../../support/edit-tree.ts';
import { buildGuest } from '../../../support/guest.ts';
import { CHECKOUT } from '../../../support/scratch.ts';
import { build, errorsOf, read, tinyTree } from './trees.ts';

const CC = which.sync('gcc', { nothrow: true });
const pattern = (length: number) => Buffer.from(Array.from({ length }, (_, at) => at % 251));

function treeWith(files: Record<string, Buffer>) {
  const mkfs = { 'mkfs/mkfs.c': read(CHECKOUT, 'xv6/starter/mkfs/mkfs.c') };
  return tinyTree({ ...mkfs, ...files }, `UPROGS = ${Object.keys(files).join(' ')}`);
}

/** The superblock's fields, for blocks of 1024 bytes. */
async function superblockOf(root: string) {
  const image = readFileSync((await buildGuest(root)).disk);
  const [, size, , inodes, log] = [0, 1, 2, 3, 4].map((at) => image.readUInt32LE(1024 + at * 4));
  return { size, inodes, log };
}

describe('the disk image', () => {
  it.skipIf(!CC).each([
    ['the usual sizes', 1024, []],
    [
      'other sizes',
      2048,
      [
        ['kernel/fs.h', 'BSIZE 1024', 'BSIZE 2048'],
        ['kernel/fs.h', 'NDIRECT 12', 'NDIRECT 28'],
        ['kernel/fs.h', 'DIRSIZ 14', 'DIRSIZ 30'],
        ['kernel/param.h', /FSSIZE \d+/, 'FSSIZE (3 * 1000)'],
        ['mkfs/mkfs.c', /NINODES \d+/, 'NINODES 320'],
      ],
    ],
  ] as const)(
    "is the one that the tree's own mkfs makes, with %s",
    async (_, blockBytes, edits) => {
      // With README, `.` and `..`, these fill the root's blocks exactly.
      const small = Array.from(
        { length: 125 },
        (_, n) => [`user/_f${n}`, pattern(n * 37)] as const,
      );
      const files: Record<string, Buffer> = Object.fromEntries(small);
      files['user/_f1'] = pattern(12 * blockBytes);
      files['user/_f2'] = pattern(100 * blockBytes + 1);
      const root = treeWith(files);
      for (const [file, from, to] of edits) editFile(root, file, from, to);
      const ours = readFileSync((await buildGuest(root)).disk);

      execFileSync(CC!, ['-I.', '-o', 'real-mkfs', 'mkfs/mkfs.c'], { cwd: root });
      execFileSync(path.join(root, 'real-mkfs'), ['real.img', 'README', ...Object.keys(files)], {
        cwd: root,
      });
      expect(ours.equals(readFileSync(path.join(root, 'real.img')))).toBe(true);
    },
  );

  it('has a block for the header of a log that is sized by LOGBLOCKS', async () => {
    const root = tinyTree();
    editFile(root, 'kernel/param.h', /LOGSIZE/g, 'LOGBLOCKS');
    expect(await superblockOf(root)).toEqual({ size: 2000, inodes: 200, log: 31 });
  });

  it("follows a size that depends on the Makefile's -D", async () => {
    const root = tinyTree({}, 'CFLAGS += -D BIG');
    editFile(root, 'kernel/param.h', /#define FSSIZE.*/, '#ifdef BIG\n#define FSSIZE 9000\n#endif');
    expect((await superblockOf(root)).size).toBe(9000);
  });

  it.each([
    ['too few blocks', 'kernel/param.h', /FSSIZE \d+/, 'FSSIZE 60', /Raise FSSIZE/],
    ['a huge disk', 'kernel/param.h', /FSSIZE \d+/, 'FSSIZE 1000000000', /more than 256 MiB/],
    ['too few inodes', 'mkfs/mkfs.c', /NINODES \d+/, 'NINODES 3', /Raise NINODES/],
    ['a file that is too large', 'kernel/fs.h', 'BSIZE 1024', 'BSIZE 128', /'data' is larger/],
    [
      'a new field in the inode',
      'kernel/fs.h',
      'short minor;',
      'short minor; uint mode;',
      /container/,
    ],
  ])('is refused for %s', async (_, file, from, to, message) => {
    const root = treeWith({ data: pattern(50_000) });
    editFile(root, file, from, to);
    expect(errorsOf(await build(root))).toMatchObject([
      { message: expect.stringMatching(message) },
    ]);
  });
});
