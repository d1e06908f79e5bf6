import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { expect, test } from 'vitest';
import { cachePath } from '../../../../electron/host/platform/locations.ts';
import { startCli, xv6lab } from '../../../support/cli.ts';
import { type Edit, MUTATIONS, SMALL_MEMORY } from '../../../support/mutations.ts';
import { scratchFolder } from '../../../support/scratch.ts';
import {
  changes,
  edited,
  folderOf,
  merged,
  RAR,
  solution,
  under,
  writeFiles,
  zipOf,
} from './submissions.ts';

interface Entry {
  name: string;
  status: string;
  score: number | null;
  notes: string[];
  checks: { id: string; status: string; reason: string; file?: string }[];
}

async function grade(folder: string, out: string, ...more: string[]) {
  const ran = await xv6lab(['grade', folder, '--out', out, ...more]);
  expect(ran.status, ran.stderr).toBe(0);
  const entries: Entry[] = JSON.parse(
    readFileSync(path.join(out, 'grades.json'), 'utf8'),
  ).submissions;
  const fresh = [...ran.stderr.matchAll(/^\[\d+\/\d+\] (.*): /gm)].map((match) => match[1]).sort();
  return {
    ...ran,
    fresh,
    entries,
    named: Object.fromEntries(entries.map((each) => [each.name, each])),
  };
}

const appended = (file: string, text: string): Edit => [
  file,
  /$/,
  `\n${text.replaceAll('$', '$$$$')}\n`,
];

test("each submission gets its own result, from the grader's course only", async () => {
  const course = path.join(
    folderOf({ 'c.json': '{"version":1,"points":{"boot":1,"copyout":2.5}}' }),
    'c.json',
  );
  const forged = { '.xv6lab/course.json': '{"version":1,"points":{"boot":999}}' };
  const folder = folderOf(
    {
      '1_hw3.zip': await zipOf(
        edited(...SMALL_MEMORY, ['kernel/main.c', /kinit\(\);/, 'for (;;) ;']),
      ),
      '2_hw3.zip': await zipOf(edited(...SMALL_MEMORY, appended('kernel/vm.c', 'int broken = ;'))),
      '3_hw3.zip': await zipOf(edited(...SMALL_MEMORY, ...MUTATIONS['forgets-copyout'].edits)),
      '4_hw3.rar': RAR,
    },
    under('5_6_hw3/', merged(solution, edited(...SMALL_MEMORY), forged)),
  );
  const { entries, stdout } = await grade(
    folder,
    scratchFolder(),
    '--only',
    'build,boot,copyout',
    '--course',
    course,
  );
  expect(entries.map(({ score }) => score)).toEqual([0, 0, 1, null, 3.5]);
  expect(entries[0].checks.map(({ status }) => status)).toEqual(['pass', 'fail', 'skip']);
  expect(entries[1].notes[0]).toMatch(/does not build: kernel\/vm\.c:\d+/);
  expect(entries[2].checks[2]).toMatchObject({ status: 'fail', file: 'kernel/vm.c' });
  expect(stdout).toContain('5 submissions: 4 graded, 1 without a score.');
  // Nothing of a submission stays in the cache but what the bounded store keeps.
  expect(readdirSync(cachePath('grading'))).toEqual([]);
  expect(
    [cachePath('checks', 'trials'), cachePath('builds', 'v2', 'trees')].filter(existsSync),
  ).toEqual([]);
});

test('no submission runs a command or reads a file of this computer', async () => {
  const outside = folderOf({ 'marker.h': '#warning SECRET_WORDS\n' }).replaceAll('\\', '/');
  const [marker, touch] = [`${outside}/marker.h`, `touch ${outside}/written`];
  const attempts: Record<string, Edit> = {
    shell: appended('Makefile', `IGNORED := $(shell ${touch})\n$(error $(shell cat ${marker}))`),
    recipe: appended('Makefile', `$K/vm.o: $K/vm.c\n\t${touch}\n\tcp ${marker} $@`),
    perl: appended('user/usys.pl', `system("${touch}");`),
    include: appended('kernel/vm.c', `#include "${marker}"`),
    incbin: appended('kernel/swtch.S', `.incbin "${marker}"`),
    link: appended('kernel/vm.c', '#include "linked.h"'),
  };
  const folder = folderOf(
    ...Object.entries(attempts).map(([name, edit]) =>
      under(`${name}/`, edited(...SMALL_MEMORY, edit)),
    ),
  );
  symlinkSync(marker, path.join(folder, 'link', 'kernel', 'linked.h'));
  const out = scratchFolder();
  const { entries, named } = await grade(folder, out, '--only', 'build');

  expect(readdirSync(outside)).toEqual(['marker.h']);
  // What only GCC or Perl could build is set aside for review.
  expect(entries.map(({ score }) => score)).toEqual([null, 0, 0, null, 0, 0]);
  for (const [name, why] of Object.entries({
    recipe: /outside the tree/,
    perl: /system/,
    include: /not found/,
    incbin: /\.incbin/,
    link: /not found/,
  }))
    expect(named[name].checks[0].reason).toMatch(why);
  const files = readdirSync(out, { recursive: true }).map((name) => path.join(out, String(name)));
  for (const file of files.filter((each) => statSync(each).isFile()))
    expect(readFileSync(file, 'utf8')).not.toContain('SECRET_WORDS');
});

test.each(['SIGINT', 'SIGKILL'] as const)(
  '%s loses only the submission being graded',
  async (signal) => {
    const [folder, out] = [
      folderOf({ 'a.rar': RAR, 'b.zip': await zipOf(changes) }),
      scratchFolder(),
    ];
    const child = startCli(['grade', folder, '--out', out, '--jobs', '1']);
    for await (const line of createInterface(child.stderr)) if (line.startsWith('[1/2]')) break;
    child.kill(signal);
    await once(child, 'exit');
    if (signal === 'SIGINT' && process.platform !== 'win32') {
      expect(child.exitCode).toBe(130);
      expect(readFileSync(path.join(out, 'grades.csv'), 'utf8')).toContain('b.zip,not graded yet');
    }
    writeFiles(folder, { 'b.zip': await zipOf() });
    expect((await grade(folder, out)).fresh).toEqual(['b.zip']);
  },
);

test('an unreadable folder exits with 2, and names the cause', async () => {
  const ran = await xv6lab(['grade', path.join(scratchFolder(), 'gone'), '--out', scratchFolder()]);
  expect(ran).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no such file or folder'),
  });
});
