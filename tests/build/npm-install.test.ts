/** Real installs, outside the checkout. They take the packages from npm's cache. */
import spawn from 'cross-spawn';
import { cpSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';
import { InstalledCommand } from './installed-command.ts';
import { filesIn, givenAway, missingFromManual, missingStarters } from './package-contents.ts';

const SLOW_MS = 600_000;
const HANDOUT = path.join(CHECKOUT, 'xv6', 'assignments', 'cow', 'handout');
/** Packing bundles anew, and other tests are running the checkout's `dist/`. */
const repository = scratchFolder();

function run(cwd: string, program: string, ...args: string[]) {
  // The npm that started the tests has told its children where the project is.
  const own = /^(npm_(config_(local_|global_)?prefix|package_|lifecycle_)|INIT_CWD|NODE_ENV)/i;
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !own.test(name)));
  const { status, stdout, stderr } = spawn.sync(program, args, {
    cwd,
    encoding: 'utf8',
    // With no network, asking for other systems' compilers must fail at once.
    env: {
      ...env,
      npm_config_prefer_offline: 'true',
      npm_config_fetch_retries: '0',
      npm_config_audit: 'false',
    },
  });
  expect(status, `${program} ${args.join(' ')}\n${stdout}${stderr}`).toBe(0);
  return stdout as string;
}

beforeAll(() => {
  const listed = run(CHECKOUT, 'git', 'ls-files', '-z', '-co', '--exclude-standard');
  for (const name of listed.split('\0')) {
    const file = path.join(CHECKOUT, name);
    if (name && existsSync(file)) cpSync(file, path.join(repository, name), { recursive: true });
  }
  const author = ['-c', 'user.name=Student A', '-c', 'user.email=a@example.invalid'];
  run(repository, 'git', 'init', '--quiet');
  run(repository, 'git', 'add', '--all');
  run(repository, 'git', ...author, 'commit', '--quiet', '--no-gpg-sign', '--message=All');
});

async function expectStudentLab(folder: string, command: string) {
  const files = filesIn(folder);
  expect(givenAway(files)).toEqual([]);
  expect(missingStarters(files)).toEqual([]);
  expect(missingFromManual(files)).toEqual([]);
  expect(String(files.get('dist/THIRD-PARTY-NOTICES.txt'))).toContain('monaco-editor');
  expect([...files.keys()]).toContain('dist/7zip/7zz.wasm');
  expect([...files.keys()]).toContain(
    `xv6/assignments/cow/handout/${[...filesIn(HANDOUT).keys()][0]}`,
  );
  await new InstalledCommand(command).works();
}

test('the tarball of `npm pack` installs in a project', { timeout: SLOW_MS }, async () => {
  const project = scratchFolder();
  const modules = path.join(repository, 'node_modules');
  symlinkSync(path.join(CHECKOUT, 'node_modules'), modules, 'junction');
  run(repository, 'npm', 'pack', '--pack-destination', project);
  const { version } = JSON.parse(readFileSync(path.join(CHECKOUT, 'package.json'), 'utf8'));
  writeFileSync(path.join(project, 'package.json'), '{}');
  run(project, 'npm', 'install', `./xv6lab-${version}.tgz`);
  const installed = path.join(project, 'node_modules');
  await expectStudentLab(path.join(installed, 'xv6lab'), path.join(installed, '.bin', 'xv6lab'));
});

test('a git URL installs globally', { timeout: SLOW_MS }, async () => {
  const prefix = scratchFolder();
  run(prefix, 'npm', 'install', '--global', '--prefix', prefix, `git+${pathToFileURL(repository)}`);
  const [lib, bin] = process.platform === 'win32' ? ['', ''] : ['lib', 'bin'];
  const installed = path.join(prefix, lib, 'node_modules', 'xv6lab');
  await expectStudentLab(installed, path.join(prefix, bin, 'xv6lab'));
});
