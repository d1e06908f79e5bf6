import iconv from 'iconv-lite';
import { describe, expect, test } from 'vitest';
import { readSubmission } from '../../../../electron/host/grading/read-submission.ts';
import { commentFor } from '../../../../electron/host/workspace/hand-in-format.ts';
import { changesBetween } from '../../../../electron/host/workspace/changes.ts';
import { packZip } from '../../../../electron/host/workspace/zip.ts';
import { rawZip } from '../../../support/zips.ts';
import {
  changes,
  type Files,
  flat,
  merged,
  PDF,
  RAR,
  renamed,
  solution,
  starter,
  under,
  zipOf,
} from './submissions.ts';

/** A buffer is read as a zip, and files as a folder. */
async function read(given: Files | Promise<Buffer> | Buffer) {
  const source = await given;
  const raw = Buffer.isBuffer(source)
    ? { archive: source, files: new Map(), unread: [] }
    : { archive: undefined, files: merged(source), unread: [] };
  const { tree, result } = await readSubmission(raw, starter);
  return { ...result, tree, allNotes: result.notes.join('\n') };
}

const vm = String(changes.get('kernel/vm.c'));
const otherVm = { 'kernel/vm.c': `${vm}int other;\n` };
const asRaw = (files: Files, encode: (name: string) => string | Buffer) =>
  [...merged(files)].map(([name, data]) => ({ name: encode(name), data: String(data) }));

describe('is read as the solution', () => {
  test.each<[string, () => Parameters<typeof read>[0], RegExp?]>([
    ['an extra folder', () => zipOf(under('hw3/final/', changes))],
    ['files with no folders', () => flat(changes), /cowtest\.c as user\/cowtest\.c/],
    ['__MACOSX', () => zipOf(changes, under('__MACOSX/', otherVm), { 'kernel/._vm.c': 'x' })],
    [
      'a whole tree',
      () => zipOf(under('os/xv6/', solution), { 'os/xv6/kernel/vm.o': 'x' }),
      /whole tree.*os\/xv6/,
    ],
    [
      'names in code page 720',
      () => rawZip(asRaw(under('تمرين/', changes), (name) => iconv.encode(name, 'cp720'))),
    ],
    ['backslashes', () => rawZip(asRaw(changes, (name) => `hw\\${name.replace('/', '\\')}`))],
    [
      'a zip inside a zip',
      async () => zipOf({ 'code.zip': await zipOf(changes), 'r.pdf': PDF }),
      /code\.zip was unpacked/,
    ],
    [
      'a RAR beside the code',
      () => zipOf(changes, { 'pictures.rar': RAR }),
      /pictures\.rar is a damaged/,
    ],
    [
      'a zip beside its unpacked copy',
      async () => merged({ 'a.zip': await zipOf(changes) }, under('a/', changes)),
    ],
    [
      'a mistyped folder',
      () => renamed(changes, (name) => name.replace('kernel/', 'kernal/')),
      /kernal\/vm\.c as kernel\/vm\.c/,
    ],
    [
      'names that a browser and Notepad changed',
      () =>
        renamed(flat(changes), (name) =>
          name.replace('vm.c', 'vm (1).c').replace('Makefile', 'Makefile.txt'),
        ),
      /vm \(1\)\.c was treated as vm\.c/,
    ],
    [
      'changes beside old ones',
      () => merged(changes, under('old/', otherVm)),
      /backup copies.*old\/kernel\/vm\.c/,
    ],
    [
      'changes beside the originals',
      () => merged(under('after/', changes), { 'before/kernel/vm.c': starter.get('kernel/vm.c')! }),
    ],
    [
      'a tree beside its backup',
      () => merged(under('xv6/', solution), under('backup/', merged(solution, otherVm))),
      /backup copies.*backup/,
    ],
    [
      'a tree beside the base',
      () => merged(under('b/', starter), under('a/', solution)),
      /backup copies.*b\//,
    ],
    [
      'a tree beside its changed files',
      () => merged(under('xv6/', solution), under('changed/', flat(changes))),
      /Outside the tree/,
    ],
    [
      'changed files beside the base',
      () => merged(under('xv6/', starter), under('mine/', changes)),
      /unchanged base/,
    ],
    [
      'a link in a zip',
      () =>
        rawZip([
          ...asRaw(changes, String),
          { name: 'kernel/x.h', data: '../../x', mode: 0o120777 },
        ]),
      /not read: kernel\/x\.h/,
    ],
    [
      'a base and a course of its own',
      async () =>
        merged(
          solution,
          under('.xv6lab/', { 'base.zip': await zipOf(otherVm), 'course.json': '{}' }),
        ),
    ],
  ])('%s', async (_, make, note = /./) => {
    const { tree, allNotes } = await read(await make());
    expect(tree && changesBetween(solution, tree), allNotes).toEqual([]);
    expect(allNotes).toMatch(note);
  });
});

test('new files without folders go where the Makefile and their includers look for them', async () => {
  const { tree } = await read({
    Makefile: `${changes.get('Makefile')}\nOBJS += $K/cow.o\n-include conf/lab.mk\n`,
    'lab.mk': '',
    'cow.c': '#include "cow.h"\n',
    'cow.h': 'int cow;\n',
    'probe.c': '#include "user/user.h"\n#include "user/probe.h"\n',
    'probe.h': 'int probe;\n',
  });
  const added = changesBetween(starter, tree!).filter(({ kind }) => kind === 'added');
  expect(added.map(({ path }) => path)).toEqual([
    'conf/lab.mk',
    'kernel/cow.c',
    'kernel/cow.h',
    'user/probe.c',
    'user/probe.h',
  ]);
});

describe('gets no tree, and a note that says why', () => {
  test.each<[string, () => Parameters<typeof read>[0], string, RegExp]>([
    [
      'two versions of a file',
      () => merged(under('a/', changes), under('b/', otherVm)),
      'ambiguous',
      /both would be kernel\/vm\.c/,
    ],
    [
      'a file and its numbered copy',
      () => merged(changes, { 'kernel/vm (1).c': 'int a;' }),
      'ambiguous',
      /vm\.c and kernel\/vm \(1\)\.c differ/,
    ],
    [
      'one name twice in a zip',
      () => rawZip(['a', 'b'].map((data) => ({ name: 'vm.c', data }))),
      'ambiguous',
      /two different files named vm\.c/,
    ],
    [
      'two differing zips',
      async () => ({ 'v1.zip': await zipOf(changes), 'v2.zip': await zipOf(otherVm) }),
      'ambiguous',
      /v1\.zip.*v2\.zip/,
    ],
    [
      'two differing trees',
      () => merged(under('a/', solution), under('a - Copy/', merged(solution, otherVm))),
      'ambiguous',
      /several trees.*a\/, a - Copy\//,
    ],
    [
      'a tree, and another version beside it',
      () => merged(under('xv6/', solution), flat(otherVm)),
      'ambiguous',
      /vm\.c and xv6\/kernel\/vm\.c differ/,
    ],
    [
      'a second version in a stray folder',
      () => merged(changes, under('v2/', flat(otherVm))),
      'ambiguous',
      /not clear.*v2\/vm\.c/,
    ],
    ['a renamed file', () => ({ 'vm_final.c': vm }), 'ambiguous', /not clear.*vm_final\.c/],
    [
      'a file that resembles neither file of its name',
      () => ({ 'printf.c': 'int rewritten;' }),
      'ambiguous',
      /not clear.*printf\.c/,
    ],
    [
      'a report alone',
      () => zipOf({ 'report.pdf': PDF }),
      'unreadable',
      /no source file, only report\.pdf/,
    ],
    ['an empty zip', () => zipOf(), 'unreadable', /empty/],
    [
      'a RAR beside a zip',
      async () => ({ 'v1.zip': await zipOf(changes), 'v2.rar': RAR }),
      'unreadable',
      /v2\.rar/,
    ],
    ['RAR', () => RAR, 'unreadable', /RAR archive/],
    [
      'RAR in a zip',
      () => zipOf({ 'code.rar': RAR }),
      'unreadable',
      /code\.rar is a damaged.* RAR archive/,
    ],
    ['half a zip', async () => (await zipOf(changes)).subarray(0, 4000), 'unreadable', /damaged/],
    [
      'a path that leaves the zip',
      () => rawZip([{ name: '../vm.c' }]),
      'unreadable',
      /outside its folder/,
    ],
    ['the x86 xv6', () => ({ 'bootasm.S': '', 'vm.c': vm }), 'unreadable', /x86/],
    [
      'deeply nested zips',
      () => [1, 2, 3, 4].reduce(async (inner) => zipOf({ 'a.zip': await inner }), zipOf(changes)),
      'unreadable',
      /nested/,
    ],
    [
      'inner zips that exceed the limit together',
      () =>
        zipOf({
          pad: Buffer.alloc(2 ** 21),
          'a.zip': rawZip([{ name: 'a', claimedSize: 255 * 2 ** 20 }]),
        }),
      'unreadable',
      /a\.zip unpacks to over/,
    ],
  ])('%s', async (_, make, status, why) => {
    const result = await read(await make());
    expect([result.tree, result.status, result.score]).toEqual([undefined, status, null]);
    expect(result.notes[0]).toMatch(why);
  });
});

describe('a hand-in that the lab wrote', () => {
  // In any other zip each of these would be moved, opened or refused as ambiguous.
  const odd = merged(changes, under('old/', otherVm), { 'notes.c': 'int a;', 'data.zip': RAR });
  const handIn = (base: Files) =>
    packZip(merged(under('1_2_hw3/', odd), { 'report.md': 'گزارش' }), commentFor(merged(base)));

  test('is read with its exact paths, also from the folder that a platform put it in', async () => {
    for (const source of [await handIn(starter), { 'x/1_2_hw3.zip': await handIn(starter) }]) {
      const { tree, allNotes, documents } = await read(source);
      expect(changesBetween(merged(starter, odd), tree!)).toEqual([]);
      expect(allNotes).not.toMatch(/different base/);
      expect(documents).toMatchObject([{ type: 'txt', text: 'گزارش' }]);
    }
  });

  test('says when it was made against another base', async () => {
    expect((await read(handIn(solution))).notes[0]).toMatch(/different base/);
  });
});

test('a report gets the type that its bytes show, and text is decoded', async () => {
  const { documents } = await read(
    merged(changes, {
      'report.pdf': '<script>',
      'report.html': '<script>',
      'گزارش.txt': iconv.encode('سلام\r\n', 'windows-1256'),
      'paper.pdf': PDF,
      'notes.md': 'not the report',
    }),
  );
  expect(Object.fromEntries(documents.map(({ name, type, text }) => [name, [type, text]]))).toEqual(
    {
      'report.pdf': ['bin', null],
      'report.html': ['txt', '<script>'],
      'گزارش.txt': ['txt', 'سلام\n'],
      'paper.pdf': ['pdf', null],
    },
  );
});

test('a diff ignores line ends, and leaves out what is binary or too long', async () => {
  const { diffs } = await read({
    'kernel/vm.c': `${starter.get('kernel/vm.c')}int a;\n`.replaceAll('\n', '\r\n'),
    'kernel/long.c': 'int a;\n'.repeat(100_000),
    'user/data': Buffer.from([1, 0, 0, 2, 3]),
  });
  expect(diffs.map(({ path, added, removed, omitted }) => [path, added, removed, omitted])).toEqual(
    [
      ['kernel/vm.c', 1, 0, null],
      ['kernel/long.c', 0, 0, 'large'],
      ['user/data', 0, 0, 'binary'],
    ],
  );
});
