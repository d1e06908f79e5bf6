import iconv from 'iconv-lite';
import { mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { readCourse } from '../../../../electron/host/course/course.ts';
import { readHandout, readPicture } from '../../../../electron/host/handout/folder.ts';
import { handoutHandlers } from '../../../../electron/host/handout/handlers.ts';
import { locate } from '../../../../electron/host/handout/locate.ts';
import { parseStep } from '../../../../electron/host/handout/step.ts';
import { TreeFiles } from '../../../../electron/host/workspace/tree-files.ts';
import { scratchFolder } from '../../../support/scratch.ts';

const PNG = Buffer.from('89504e470d0a1a0a00', 'hex');

function folderWith(files: Record<string, string | Uint8Array>) {
  const folder = scratchFolder();
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), contents);
  }
  return folder;
}

describe('a step', () => {
  test('has a header, a title, text and questions', () => {
    const text =
      '---\npart: One: two\nchecks: kref، races\n---\n\n# Title\nA\n## ? Q1\nB\n### More\nC\n### ؟ Q2\n## End\nD';
    expect(parseStep('a.md', text)).toEqual({
      part: 'One: two',
      checks: ['kref', 'races'],
      title: 'Title',
      blocks: [
        { kind: 'text', markdown: 'A' },
        { kind: 'question', question: 'Q1', answer: 'B\n### More\nC' },
        { kind: 'question', question: 'Q2', answer: null },
        { kind: 'text', markdown: '## End\nD' },
      ],
    });
  });

  test('keeps a comment in a block of code inside its answer', () => {
    const answer = '````sh\n```\n# a comment\n## ? not a question\n````\nSecret';
    expect(parseStep('a.md', `# T\n## ? Q\n${answer}`).blocks).toEqual([
      { kind: 'question', question: 'Q', answer },
    ]);
  });

  test('is understood with the direction marks that an editor adds', () => {
    const step = parseStep(
      'a.md',
      '\u200f---\nchecks: \u200ekref\n---\n\u200f# ت\n## \u200f؟ چرا\nزیرا',
    );
    expect(step).toMatchObject({ checks: ['kref'], blocks: [{ question: 'چرا', answer: 'زیرا' }] });
  });
});

describe('a folder', () => {
  test("gives its steps in the order of their numbers, without editors' junk files", async () => {
    const steps = ['1-a.md', '۲-ب.MD', '10-c.md'];
    const names = [...steps, '._1-a.md', '~$1-a.md', '1-a.md.bak'];
    const folder = folderWith(Object.fromEntries(names.map((name) => [`en/${name}`, '# T'])));
    expect((await readHandout(folder, 'en')).steps.map(({ id }) => id)).toEqual(steps);
  });

  test('falls back to the language that it has', async () => {
    const folder = folderWith({ 'fa/1.md': '# گام', 'en/picture.png': PNG });
    expect(await readHandout(folder, 'en')).toMatchObject({
      language: 'fa',
      steps: [{ title: 'گام' }],
    });
  });

  const text = '---\r\nchecks: kref\r\n---\r\n# کپی\r\n## ؟ چرا\r\nپاسخ';
  test.each([
    ['UTF-8 with a byte order mark', iconv.encode(text, 'utf8', { addBOM: true })],
    ['UTF-16', iconv.encode(text, 'utf16le', { addBOM: true })],
    ['Windows-1256', iconv.encode(text.replaceAll('ی', 'ي'), 'windows-1256')],
    ['CR line ends', Buffer.from(text.replaceAll('\r\n', '\r'))],
  ])('reads a step saved with %s', async (_, bytes) => {
    const { steps } = await readHandout(folderWith({ 'fa/1.md': bytes }), 'fa');
    const blocks = [{ kind: 'question', question: 'چرا', answer: 'پاسخ' }];
    expect(steps).toEqual([{ id: '1.md', part: '', checks: ['kref'], title: 'کپی', blocks }]);
  });

  test.each([
    ['no steps', { 'notes.md': '# T' }, /There is no handout in/],
    ['a newer version', { 'handout.json': '{"version":2}', 'en/1.md': '# T' }, /newer xv6 Lab/],
    [
      'a damaged manifest',
      { 'handout.json': '{', 'en/1.md': '# T' },
      /handout.json, line 1: Add }/,
    ],
    ['an empty step', { 'en/1.md': '' }, /en\/1.md must begin with its title/],
    ['an unclosed header', { 'en/1.md': '---\n# T' }, /no --- to end it/],
    ['a misspelt key', { 'en/1.md': '---\ncheck: kref\n---\n# T' }, /en\/1.md:2: /],
    ['a binary step', { 'en/1.md': PNG }, /not a text file/],
    ['a folder for a step', { 'en/1.md/x': '' }, /not a file/],
    ['a huge step', { 'en/1.md': '# T\n'.padEnd(65_537, 'x') }, /larger than the 64 KiB/],
    [
      'too many steps',
      Object.fromEntries(Array.from({ length: 101 }, (_, at) => [`en/${at}.md`, '# T'])),
      /more than 100 steps/,
    ],
  ])('with %s is refused, with the cause', async (_, files, cause) => {
    await expect(readHandout(folderWith(files), 'en')).rejects.toThrow(cause);
  });

  test('with a check that the assignment lacks is refused, with the checks that it has', async () => {
    const handout = folderWith({ 'en/1.md': '---\nchecks: krf\n---\n# T' });
    const course = async () => ({ ...(await readCourse()), handout });
    const read = handoutHandlers(() => new TreeFiles(handout), course)['handout.read'];
    await expect(read({ language: 'en' })).rejects.toThrow(/en\/1.md:2: .*no check "krf".*kref/);
  });

  test('that is not there is named', async () => {
    const folder = path.join(scratchFolder(), 'gone');
    await expect(readHandout(folder, 'fa')).rejects.toThrow(`There is no handout in ${folder}`);
  });

  test('gives pictures by their contents, and nothing from outside', async () => {
    const outer = folderWith({
      'private/1.md': '# Secret',
      'private/a.png': PNG,
      'handout/shared/a.jpg': PNG,
      'handout/en/1.md': '# T',
      'handout/en/fake.png': 'text',
    });
    const folder = path.join(outer, 'handout');
    symlinkSync(path.join(outer, 'private'), path.join(folder, 'fa'), 'junction');
    expect(await readPicture(folder, 'en', '../shared/a.jpg')).toEqual({
      kind: 'bitmap',
      address: `data:image/png;base64,${PNG.toString('base64')}`,
    });
    await expect(readPicture(folder, 'en', 'fake.png')).rejects.toThrow(/not an SVG, PNG or JPEG/);
    await expect(readPicture(folder, 'en', 'gone.svg')).rejects.toThrow(/en\/gone.svg.*no such/);
    await expect(readPicture(folder, 'en', '../../private/a.png')).rejects.toThrow(/outside/);
    await expect(readPicture(folder, 'fa', 'a.png')).rejects.toThrow(/outside/);
    await expect(readHandout(folder, 'fa')).rejects.toThrow(/outside/);
  });
});

test('hidden answers do not leave the host, nor do their pictures', async () => {
  const handout = folderWith({
    'en/1.md': '# T\n![](open.png)\n## ? Why\nSecret ![](answer.png)',
    'en/open.png': PNG,
    'en/answer.png': PNG,
  });
  const course = { ...(await readCourse()), handout };
  let shown = true;
  const handlers = handoutHandlers(
    () => new TreeFiles(handout),
    async () => course,
    () => shown,
  );
  const read = async () => JSON.stringify(await handlers['handout.read']({ language: 'en' }));
  const picture = (name: string) => handlers['handout.picture']({ language: 'en', name });
  expect(await read()).toContain('Secret');
  expect(await picture('answer.png')).toMatchObject({ kind: 'bitmap' });
  shown = false;
  expect(await read()).toContain('Why');
  expect(await read()).not.toContain('Secret');
  expect(await picture('open.png')).toMatchObject({ kind: 'bitmap' });
  await expect(picture('answer.png')).rejects.toThrow(/hidden/);
});

describe('a link into the code', () => {
  const tree = new TreeFiles(
    folderWith({
      Makefile: '# UPROGS\nUPROGS_EXTRA = a\nUPROGS=\\\n',
      'kernel/vm.c': '// copy\r\nint copy(void);\r\nint\r\ncopy(void)\r\n{ int moved; }\r\n',
      'kernel/cow.c': '\nvoid moved(void) {}',
      'kernel/proc.c': 'int kfork(void) {}',
      'include/RISCV.h': '\n\n#define PTE_W 4',
      'a-backup/cow.c': 'void moved(void) {}',
      'user/ulib.c': 'int fork(void) {} int wait(void) {}',
    }),
  );

  test.each([
    ['kernel/vm.c#copy', 'kernel/vm.c', 4],
    ['kernel/vm.c#moved', 'kernel/cow.c', 2],
    ['kernel/proc.c#fork,kfork', 'kernel/proc.c', 1],
    ['kernel/riscv.h#PTE_W', 'include/RISCV.h', 3],
    ['Makefile#UPROGS', 'Makefile', 3],
    ['kernel/riscv.h#', 'include/RISCV.h', undefined],
    ['kernel/proc.c#wait', 'kernel/proc.c', undefined],
    ['kernel/gone.c#gone', undefined, undefined],
    ['../outside.c#', undefined, undefined],
  ])('%s leads to %s, line %s', async (link, file, line) => {
    const [wanted, names] = link.split('#');
    const place = await locate(tree, wanted, names.split(',').filter(Boolean));
    expect([place?.path, place?.definition?.line]).toEqual([file, line]);
  });
});
