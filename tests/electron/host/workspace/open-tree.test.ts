import {
  appendFileSync,
  existsSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readBase } from '../../../../electron/host/workspace/base.ts';
import { openForEditing, openForReading } from '../../../../electron/host/workspace/open-tree.ts';
import { type FileSet, readSources } from '../../../../electron/host/workspace/sources.ts';
import { startCourse } from '../../../../electron/host/course/follow-course.ts';
import { readStarter } from '../../../../electron/host/workspace/templates.ts';
import { writeTree } from '../../../../electron/host/workspace/write-tree.ts';
import { packZip } from '../../../../electron/host/workspace/zip.ts';
import { CHECKOUT, scratchFolder, scratchTree } from '../../../support/scratch.ts';

const starter = await readStarter();
const changes = await readSources(path.join(CHECKOUT, 'xv6', 'assignments', 'cow', 'solution'));
const solution = new Map([...starter, ...changes]);

const renamed = (files: FileSet, rename: (name: string) => string) =>
  new Map([...files].map(([name, data]) => [rename(name), data]));
const under = (prefix: string, files: FileSet) => renamed(files, (name) => prefix + name);
const asText = (files: FileSet) =>
  Object.fromEntries([...files].map(([name, data]) => [name, String(data)]));
const contentsOf = async (root: string) => asText(await readSources(root));

async function zipOf(...sets: FileSet[]) {
  const file = path.join(scratchFolder(), 'تمرین ۳.zip');
  writeFileSync(file, await packZip(new Map(sets.flatMap((set) => [...set]))));
  return file;
}

async function folderOf(...sets: FileSet[]) {
  const folder = path.join(scratchFolder(), 'work');
  await writeTree(folder, new Map(sets.flatMap((set) => [...set])));
  return folder;
}

test.each([
  ['folder', folderOf],
  ['zip', zipOf],
])('a tree is found deep in a %s, beside stale copies of its sources', async (_, make) => {
  const source = await make(
    under('os/فاز سوم/xv6/', solution),
    under('xv6 - Copy/', starter),
    under('os/', new Map([...starter].filter(([name]) => name.endsWith('vm.c')))),
  );
  const { root, notes } = await openForReading(source);
  expect(await contentsOf(root)).toEqual(asText(solution));
  expect(notes.join()).toContain('xv6 - Copy/');
});

test('of several phases the last is opened, and the others are named', async () => {
  const source = await folderOf(under('phase2/', starter), under('phase10/', solution));
  const { root, notes } = await openForReading(source);
  expect(path.basename(root)).toBe('phase10');
  expect(notes.join()).toContain('phase2/');
});

test.each([
  ['at the top', changes],
  ['in two folders', under('1_2_hw3/code/', changes)],
  ['in a folder named kernel', under('kernel/', changes)],
  ['with no folders', renamed(changes, (name) => `files/${path.posix.basename(name)}`)],
])('changed files %s are applied to the starter', async (_, files) => {
  const { root } = await openForReading(await zipOf(files));
  expect(await contentsOf(root)).toEqual(asText(solution));
});

test('a loose printf.c replaces the one that it resembles', async () => {
  for (const name of ['kernel/printf.c', 'user/printf.c']) {
    const edited = `${starter.get(name)}// edited\n`;
    const { root } = await openForReading(
      await zipOf(new Map([['printf.c', Buffer.from(edited)]])),
    );
    expect(await contentsOf(root)).toEqual({ ...asText(starter), [name]: edited });
  }
});

test('two different versions of one file are refused', async () => {
  const versions = new Map(
    ['a', 'b'].map((folder) => [`${folder}/kernel/vm.c`, Buffer.from(folder)]),
  );
  await expect(openForReading(await zipOf(versions))).rejects.toThrow('both would be kernel/vm.c');
});

test('the window asks for a base, unpacks beside the zip, and records the base', async () => {
  const zip = await zipOf(changes);
  await expect(openForEditing(zip)).rejects.toMatchObject({ code: 'needs-base' });
  const base = scratchTree();
  writeFileSync(path.join(base, 'kernel', 'phase2.c'), 'int phase;\n');

  const { root } = await openForEditing(zip, base);
  expect(root).toBe(zip.replace('.zip', ''));
  expect(await contentsOf(root)).toEqual({
    ...asText(solution),
    'kernel/phase2.c': 'int phase;\n',
  });
  expect(asText((await readBase(root))!.files)).toEqual(await contentsOf(base));
  expect((await openForEditing(zip, 'starter')).root).toBe(`${root}-2`);
});

test('the base is the tree as first opened, whatever is changed later', async () => {
  const root = scratchTree();
  await openForEditing(root);
  appendFileSync(path.join(root, 'kernel', 'vm.c'), '// changed\n');
  await openForEditing(root);
  expect(asText((await readBase(root))!.files)).toEqual(asText(starter));
});

test('a record from a newer lab is left as it is', async () => {
  const root = await startCourse(path.join(scratchFolder(), 'xv6'));
  const record = path.join(root, '.xv6lab', 'workspace.json');
  writeFileSync(record, '{"version": 99}');
  expect((await openForEditing(root)).notes.join()).toContain('newer');
  expect(readFileSync(record, 'utf8')).toBe('{"version": 99}');
});

test('opening for reading writes nothing beside or into the source', async () => {
  const root = scratchTree();
  await openForReading(root);
  expect(existsSync(path.join(root, '.xv6lab'))).toBe(false);
  const zip = await zipOf(starter);
  await openForReading(zip);
  expect(readdirSync(path.dirname(zip))).toHaveLength(1);
});

test('what is not xv6-riscv is named', async () => {
  const of = (name: string) => folderOf(new Map([[name, Buffer.from('x')]]));
  await expect(openForReading(await of('notes.txt'))).rejects.toThrow('contains no xv6 tree');
  await expect(openForReading(await of('bootasm.S'))).rejects.toThrow('x86');
});

test('a new tree never goes over existing work', async () => {
  const folder = await folderOf(new Map([['mine.c', Buffer.from('x')]]));
  await expect(startCourse(folder)).rejects.toThrow('not empty');
  expect(readdirSync(folder)).toEqual(['mine.c']);
});

test('a tree is found in a folder that ends in a student number', async () => {
  const { root } = await openForReading(await folderOf(under('hw3.40012345/', starter)));
  expect(path.basename(root)).toBe('hw3.40012345');
});

test.each(['kernel', 'user'])("a tree's %s folder opens the whole tree", async (inner) => {
  const tree = scratchTree();
  expect((await openForEditing(path.join(tree, inner))).root).toBe(
    (await openForReading(tree)).root,
  );
});

test('an archive inside a zip is pointed out', async () => {
  const zip = await zipOf(new Map([['code.rar', Buffer.from('x')]]));
  await expect(openForReading(zip)).rejects.toThrow('in code.rar, unpack that first');
});

test('a base whose archive is lost is recorded again', async () => {
  const root = await startCourse(path.join(scratchFolder(), 'xv6'));
  rmSync(path.join(root, '.xv6lab', 'base.zip'));
  expect((await openForEditing(root)).notes).toEqual([]);
  expect((await readBase(root))?.origin).toBe('opened');
});

test('a folder that cannot be made is named as the user gave it', async () => {
  const folder = path.join(scratchTree(), 'Makefile', 'inner', 'xv6');
  await expect(startCourse(folder)).rejects.toThrow(`${folder} cannot be created`);
});
