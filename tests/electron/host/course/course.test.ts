import iconv from 'iconv-lite';
import { mkdirSync, readFileSync, readdirSync, renameSync, rmSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { courseOf, readCourse, readCourseBase } from '../../../../electron/host/course/course.ts';
import { followCourse, startCourse } from '../../../../electron/host/course/follow-course.ts';
import { readBase } from '../../../../electron/host/workspace/base.ts';
import { readSources } from '../../../../electron/host/workspace/sources.ts';
import { jsonFile, writeFiles } from '../../../support/courses.ts';
import { startLab } from '../../../support/lab.ts';
import { scratchFolder, scratchTree } from '../../../support/scratch.ts';

afterEach(() => vi.unstubAllEnvs());

function ownCourse(mark = 'phase two') {
  const base = writeFiles(scratchTree('starter', 'هسته'), { 'kernel/phase.h': `// ${mark}\n` });
  const folder = writeFiles(path.dirname(base), { 'text/fa/01.md': mark });
  const course = { version: 2, base: '.\\هسته', handout: 'text', zipName: 'OS-{ids}.zip' };
  return jsonFile('course.json', { ...course, points: { boot: 20 } }, folder);
}

test('a course file of version 1 still gives its points, and the defaults for the rest', async () => {
  const defaults = await readCourse();
  const course = await readCourse(
    jsonFile('c.json', { version: 1, points: { kref: 4 }, note: 'x' }),
  );
  expect(course).toEqual({ ...defaults, points: expect.objectContaining({ kref: 4, boot: 0 }) });
  expect(defaults.zipName).toBe('{ids}_hw3.zip');
});

test.each(['utf8', 'utf16-le', 'windows-1256'])('a course file is read in %s', async (encoding) => {
  const text = '{\r\n"version": 2,\r\n"zipName": "درس_{ids}.zip"\r\n}';
  const folder = writeFiles(scratchFolder(), {
    'c.json': iconv.encode(text, encoding, { addBOM: true }),
  });
  const course = await readCourse(path.join(folder, 'c.json'));
  expect(course).toEqual({ ...(await readCourse()), zipName: 'درس_{ids}.zip' });
});

test.each([
  [{ zipname: '{ids}.zip' }, /zipname/],
  [{ zipName: 'hw3.zip' }, /must contain \{ids\} once/],
  [{ zipName: '../{ids}.zip' }, /must contain \{ids\} once/],
  [{ base: 'nowhere' }, /nowhere as its "base"/],
  [{ handout: 'nowhere' }, /nowhere as its "handout"/],
])('a course file with %j is refused with the cause', async (fields, cause) => {
  await expect(readCourse(jsonFile('c.json', { version: 2, ...fields }))).rejects.toThrow(cause);
});

test('a workspace keeps its course after it moves and the original is deleted', async () => {
  const file = ownCourse();
  const first = await startCourse(path.join(scratchFolder(), 'work'), { course: file });
  rmSync(path.dirname(file), { recursive: true });
  const root = `${first}-moved`;
  renameSync(first, root);

  const course = await courseOf(root);
  expect(course).toMatchObject({ zipName: 'OS-{ids}.zip', points: { boot: 20, kref: 0 } });
  expect(readFileSync(path.join(course.handout, 'fa', '01.md'), 'utf8')).toBe('phase two');
  expect(readFileSync(path.join(root, 'kernel', 'phase.h'), 'utf8')).toBe('// phase two\n');
  expect(await readCourseBase(course)).toEqual((await readBase(root))?.files);
});

test('an existing tree can follow a newer course file, with its files untouched', async () => {
  const root = writeFiles(scratchTree(), { 'kernel/phase.h': 'mine' });
  await followCourse(root, ownCourse('first'));
  await followCourse(root, ownCourse('second'));
  expect((await readBase(root))?.files.get('kernel/phase.h')?.toString()).toBe('// second\n');
  expect(readFileSync(path.join(root, 'kernel', 'phase.h'), 'utf8')).toBe('mine');
  expect(
    readdirSync(path.join(root, '.xv6lab')).filter((name) => /^course-/.test(name)),
  ).toHaveLength(1);
});

test('a damaged copy of the course says how to fix it, and following it again fixes it', async () => {
  const root = writeFiles(scratchTree(), { '.xv6lab/course.json': '<<<<<<< HEAD' });
  await expect(courseOf(root)).rejects.toThrow(
    /Use a Course File[^]*course\.json, line 1: Resolve the merge/,
  );
  await followCourse(root, jsonFile('course.json', { version: 2, zipName: 'os-{ids}.zip' }));
  expect((await courseOf(root)).zipName).toBe('os-{ids}.zip');
});

test('partners who each follow a course keep the same files, and a damaged copy is repaired', async () => {
  const [file, mine, theirs] = [ownCourse(), scratchTree(), scratchTree()];
  const stored = (root: string) => readSources(path.join(root, '.xv6lab'));
  await followCourse(mine, file);
  rmSync((await courseOf(mine)).base!);
  await followCourse(mine, file);
  await followCourse(theirs, file);
  expect(await stored(mine)).toEqual(await stored(theirs));
});

test.skipIf(process.platform === 'win32')(
  "links in a clone's lab folder cause no write outside it",
  async () => {
    const names = ['base.zip', 'workspace.json', 'course.json'];
    const outside = writeFiles(
      scratchFolder(),
      Object.fromEntries(names.map((name) => [name, 'mine'])),
    );
    const [linkedFiles, linkedFolder] = [scratchTree(), scratchTree()];
    mkdirSync(path.join(linkedFiles, '.xv6lab'));
    for (const name of names)
      symlinkSync(path.join(outside, name), path.join(linkedFiles, '.xv6lab', name));
    symlinkSync(outside, path.join(linkedFolder, '.xv6lab'));
    for (const root of [linkedFiles, linkedFolder]) await followCourse(root, ownCourse());
    expect([...(await readSources(outside)).values()].map(String)).toEqual([
      'mine',
      'mine',
      'mine',
    ]);
  },
);

test("a policy's course is the default, and a student cannot change its base", async () => {
  vi.stubEnv('XV6LAB_POLICY', jsonFile('policy.json', { version: 1, course: ownCourse() }));
  const { client } = await startLab();
  await client.request('workspace.create', { path: path.join(scratchFolder(), 'work') });
  expect((await client.request('files.read', { path: 'kernel/phase.h' })).text).toBe(
    '// phase two\n',
  );
  const { checks } = await client.request('checks.list', {});
  expect(checks.filter(({ points }) => points > 0)).toMatchObject([{ id: 'boot', points: 20 }]);
  await expect(client.request('workspace.setBase', { base: 'starter' })).rejects.toThrow(
    /course file sets/,
  );
});
