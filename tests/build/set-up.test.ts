import spawn from 'cross-spawn';
import { spawnSync } from 'node:child_process';
import { cpSync, existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { CHECKOUT, scratchFolder } from '../support/scratch.ts';

function setUpUnder(version: string) {
  const root = scratchFolder();
  for (const name of ['build/set-up.js', 'build/commands.js', 'package.json'])
    cpSync(path.join(CHECKOUT, name), path.join(root, name));
  const script = `import { setUp } from './build/set-up.js';
    Object.defineProperty(process.versions, 'node', { value: '${version}' });
    setUp();`;
  const env = { ...process.env, npm_execpath: undefined };
  const options = { cwd: root, env, encoding: 'utf8' } as const;
  return spawnSync(process.execPath, ['--input-type=module', '-e', script], options);
}

test.each(['20.9.0', '21.7.3', '22.11.0'])(
  'Node %s is named before anything is installed',
  (version) => {
    const { status, stderr } = setUpUnder(version);
    expect(stderr).toContain(`20.19 or a later 20.x, or 22.12 or later, and this is ${version}`);
    expect(status).toBe(2);
  },
);

test.each(['20.19.0', '22.12.0', '24.1.0'])('with Node %s, set-up goes on to npm', (version) => {
  expect(setUpUnder(version).stderr).toContain('Start this script through npm');
});

test('a package that the lock does not name is installed, and the lock stays as it is', () => {
  const root = scratchFolder();
  const write = (name: string, json: object) =>
    writeFileSync(path.join(root, name), JSON.stringify(json));
  for (const name of ['build/set-up.js', 'build/commands.js'])
    cpSync(path.join(CHECKOUT, name), path.join(root, name));
  mkdirSync(path.join(root, 'compiler'));
  write('compiler/package.json', { name: 'compiler', version: '1.0.0' });
  const lab = { optionalDependencies: { compiler: 'file:compiler' } };
  write('package.json', {
    ...lab,
    type: 'module',
    scripts: { start: `node -e "import('./build/set-up.js').then((it) => it.installPackages())"` },
  });
  write('package-lock.json', { lockfileVersion: 3, packages: { '': lab } });
  const lock = () => readFileSync(path.join(root, 'package-lock.json'), 'utf8');
  const before = lock();

  const env = { ...process.env, npm_config_offline: 'true', npm_config_update_notifier: 'false' };
  expect(spawn.sync('npm', ['start'], { cwd: root, env }).status).toBe(0);
  expect(existsSync(path.join(root, 'node_modules', 'compiler'))).toBe(true);
  expect(lock()).toBe(before);
});
