/**
 * electron-builder packs the real app. Electron's executable is stood in for by a script that has
 * its fuses and, when told to run as Node, runs this Node. So everything is real but Electron, and
 * the main process is never started. The deb and the AppImage are taken up to the point where
 * electron-builder would download the tool that compresses them.
 */
import { createPackage } from '@electron/asar';
import { FuseV1Options, getCurrentFuseWire } from '@electron/fuses';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { pack } from '../../build/package/pack.js';
import { stage } from '../../build/package/stage.js';
import { installRootOf } from '../../electron/host/platform/locations.ts';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';
import { deadLinks } from './dead-links.ts';
import { InstalledCommand } from './installed-command.ts';
import {
  filesIn,
  givenAway,
  missingFromManual,
  missingStarters,
  REPORT_SCREENSHOT,
} from './package-contents.ts';

const OPTIONS = {
  platform: process.platform,
  arch: process.arch,
  maintainer: 'Course Staff <staff@example.invalid>',
  homepage: 'https://example.invalid/',
};

function standInElectron() {
  const folder = scratchFolder();
  // Libraries look at this version: commander, for one, then reads its arguments differently.
  const script = `#!/bin/sh
[ "$ELECTRON_RUN_AS_NODE" = 1 ] || exit 99
exec '${process.execPath}' --import 'data:text/javascript,process.versions.electron="45.0.0"' "$@"
# dL7pKGdnNz796PbbjQWNKmHXBZaB9tsX\x01\x09101100011
`;
  writeFileSync(path.join(folder, 'electron'), script, { mode: 0o755 });
  for (const name of ['locales', 'resources']) mkdirSync(path.join(folder, name));
  for (const name of ['en-US', 'fa'])
    writeFileSync(path.join(folder, 'locales', `${name}.pak`), '');
  return folder;
}

const onLinux = process.platform === 'linux';
if (!onLinux) console.warn('SKIPPED: the stand-in for Electron is packed on Linux only.');

describe.runIf(onLinux)('the student package', () => {
  const installed = path.join(scratchFolder(), 'برنامه‌ها and more');
  const deb = { arguments: [] as string[], desktopEntry: '' };
  let appImageEntry: string;
  let files: Map<string, Buffer>;

  beforeAll(async () => {
    const out = scratchFolder();
    const effectiveOptionComputed = async (computed) => {
      if (Array.isArray(computed)) {
        deb.arguments = computed[0];
        deb.desktopEntry = readFileSync(computed[1], 'utf8');
      } else appImageEntry = computed.desktop;
      return true;
    };
    await pack({ ...OPTIONS, out, electron: standInElectron() }, { effectiveOptionComputed });
    const suffix = process.arch === 'x64' ? '' : `-${process.arch}`;
    renameSync(path.join(out, `linux${suffix}-unpacked`), installed);
    files = filesIn(installed);
  });

  test('its command builds, boots, checks and serves, even once it has moved', async () => {
    const link = path.join(scratchFolder(), 'xv6lab');
    symlinkSync(path.join(installed, 'resources', 'bin', 'xv6lab'), link);
    const command = new InstalledCommand(link);
    await command.createsTheStarter();
    await command.checks();

    // An AppImage is mounted somewhere else each time, with the same cache.
    renameSync(installed, `${installed} 2`);
    try {
      command.program = path.join(`${installed} 2`, 'resources', 'bin', 'xv6lab');
      writeFileSync(path.join(command.folder, command.tree, 'kernel', 'stat.h'), '\n', {
        flag: 'a',
      });
      await command.buildsAndBoots();
      await command.serves();
    } finally {
      renameSync(`${installed} 2`, installed);
    }
    const after = filesIn(installed);
    const written = [...after].filter(([name, data]) => !files.get(name)?.equals(data));
    expect(written.map(([name]) => name)).toEqual([]);
  });

  test('nothing in it gives the solution away', () => {
    expect(givenAway(files)).toEqual([]);
  });

  test("it has the assignments' starters", () => {
    expect(missingStarters(files, 'resources/lab/')).toEqual([]);
    expect(missingStarters(new Map())).toContain('syscalls/starter/Makefile');
  });

  test("it has the student's guide in both languages, with no dead link", () => {
    expect(missingFromManual(files, 'resources/lab/')).toEqual([]);
    const partial = new Map(files);
    partial.delete('resources/lab/docs/student.fa.md');
    expect(missingFromManual(partial, 'resources/lab/')).toEqual(
      expect.arrayContaining(['docs/student.fa.md', 'resources/lab/README.md: docs/student.fa.md']),
    );
  });

  test('the archive has the entry point, which looks for the rest beside it', () => {
    const names = [...files.keys()].filter((name) => name.includes('.asar'));
    expect(names.sort()).toEqual(
      ['dist/main.js', 'package.json'].map((it) => `resources/app.asar/${it}`),
    );
    // Electron shows an archive as a folder.
    const resources = scratchFolder();
    mkdirSync(path.join(resources, 'app.asar'));
    writeFileSync(path.join(resources, 'app.asar', 'package.json'), '{}');
    const main = path.join(resources, 'app.asar', 'dist', 'main.js');
    expect(installRootOf(main)).toBe(path.join(resources, 'lab'));
  });

  test('it has every worker that its code starts, the handout, and one compiler', () => {
    const code = `${files.get('resources/app.asar/dist/main.js')}${files.get('resources/lab/dist/cli.cjs')}`;
    const workers = [
      ...code.matchAll(/(?<=workerFile\(")[\w-]+|(?<=")[\w-]+(?=-worker\.js")/g),
    ].map(([service]) => `${service}-worker.js`);
    expect(workers).toContain('machine-worker.js');
    const handout = [
      ...filesIn(path.join(CHECKOUT, 'xv6', 'assignments', 'cow', 'handout')).keys(),
    ];
    const wanted = [
      ...['dist/preload.cjs', 'dist/7zip/7zz.cjs', 'dist/7zip/7zz.wasm', 'dist/clang-format.wasm'],
      ...workers.map((it) => `dist/${it}`),
      ...handout.map((it) => `xv6/assignments/cow/handout/${it}`),
    ];
    expect(wanted.filter((name) => !files.has(`resources/lab/${name}`))).toEqual([]);
    expect([...files.keys()].filter((name) => /\/zig(\.exe)?$/.test(name))).toEqual([
      `resources/lab/node_modules/@zigc/linux-${process.arch}/bin/zig`,
    ]);
  });

  test('its fuses are set', async () => {
    const wire = await getCurrentFuseWire(path.join(installed, 'xv6lab-desktop'));
    const on = Object.keys(wire).filter((fuse) => wire[fuse] === '1'.charCodeAt(0));
    // The ninth, which gives WebAssembly its cheap bounds checks, is left as Electron has it.
    expect(on.map((fuse) => FuseV1Options[fuse] ?? fuse)).toEqual([
      'RunAsNode',
      'EnableEmbeddedAsarIntegrityValidation',
      'OnlyLoadAppFromAsar',
      '8',
    ]);
  });

  test('its notices have the licences of what it holds, and of nothing else', () => {
    const notices = String(files.get('resources/THIRD-PARTY-NOTICES.txt'));
    const parts = notices.split(/^={80}\n(.+)\n={80}$/m);
    const textOf = (title: string) => parts[parts.findIndex((it) => it.startsWith(title)) + 1];
    for (const title of ['monaco-editor ', 'scheduler ', 'yauzl ', 'electron ', 'Zig,', 'musl,'])
      expect(textOf(title), title).toContain('Permission is hereby granted');
    expect(textOf('@fontsource-variable/vazirmatn ')).toContain('SIL OPEN FONT LICENSE');
    expect(textOf('7-Zip')).toContain('GNU LESSER GENERAL PUBLIC LICENSE');
    expect(textOf('LLVM,')).toContain('LLVM Exceptions');
    expect(notices).not.toMatch(/^(vitest \d|esbuild \d|MinGW-w64,|The container image)/m);
  });

  test('the deb has its commands and the icons, and nothing in /etc', () => {
    const targets = deb.arguments.flatMap((argument) => /=(\/.*)$/.exec(argument)?.[1] ?? []);
    expect(targets).toEqual(
      expect.arrayContaining([
        '/opt/xv6lab',
        '/usr/bin/xv6lab',
        '/usr/bin/xv6lab-qemu',
        '/usr/share/doc/xv6lab/copyright',
        '/usr/share/icons/hicolor/256x256/apps/xv6lab-desktop.png',
      ]),
    );
    expect(targets.filter((target) => !/^\/(opt|usr)\//.test(target))).toEqual([]);
    expect(deb.arguments).toContain(OPTIONS.maintainer);
    expect(deb.desktopEntry).toContain('Name=xv6 Lab\nExec=/opt/xv6lab/xv6lab-desktop %U\n');
    expect(appImageEntry).toContain('Name=xv6 Lab\nExec=AppRun %U\n');
  });
});

test('the staff edition has the solution, which the search finds even in an archive', async () => {
  const [folder, image] = [scratchFolder(), path.join(scratchFolder(), 'image.tar.gz')];
  writeFileSync(image, 'an image');
  await stage(folder, { ...OPTIONS, staff: true, image });
  const lab = path.join(folder, 'lab');
  expect(readFileSync(path.join(lab, 'dist', 'toolchain-image.tar.gz'), 'utf8')).toBe('an image');
  expect(
    existsSync(path.join(lab, 'xv6', 'assignments', 'cow', 'solution', 'user', 'cowtest.c')),
  ).toBe(true);
  const report = 'assignments/cow/report.md';
  const readInXv6 = (name: string) => readFileSync(path.join(lab, 'xv6', name));
  expect(deadLinks([report], readInXv6)).toEqual([]);
  expect(givenAway(new Map([['notes.md', readInXv6(report)]])).length).toBeGreaterThan(5);

  const secrets = {
    'notes.txt': readInXv6('assignments/scheduling/solution/kernel/proc.c'),
    'a/mistakes.json': Buffer.from('[]'),
    'a/assignment.json': Buffer.from('{"hidden": true}'),
  };
  for (const entry of Object.entries(secrets)) expect(givenAway(new Map([entry]))).not.toEqual([]);

  const [hidden, archived] = [scratchFolder(), scratchFolder()];
  const source = readFileSync(
    path.join(lab, 'xv6', 'assignments', 'cow', 'solution', 'kernel', 'vm.c'),
    'utf8',
  );
  writeFileSync(path.join(hidden, 'a.js'), JSON.stringify(source.replaceAll('  ', '\t')));
  writeFileSync(path.join(hidden, 'b'), readFileSync(REPORT_SCREENSHOT));
  await createPackage(hidden, path.join(archived, 'app.asar'));
  const found = givenAway(filesIn(archived));
  expect(found.filter((it) => it.startsWith('app.asar/a.js')).length).toBeGreaterThan(5);
  expect(found).toContain('app.asar/b: the screenshot');
});
