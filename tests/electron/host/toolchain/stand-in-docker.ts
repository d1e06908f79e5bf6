import { chmodSync, existsSync } from 'node:fs';
import path from 'node:path';
import { scratchFolder } from '../../../support/scratch.ts';
import { read, setVariable, write } from './trees.ts';

/** The stand-in is a script that starts with `#!`. */
export const CAN_STAND_IN = process.platform !== 'win32';

const script = (state: string) => `#!${process.execPath}
const fs = require('node:fs');
const args = process.argv.slice(2);
const file = (name) => require('node:path').join(__dirname, name);
const fail = (status, text) => { console.error(text); process.exit(status); };
fs.appendFileSync(file('calls'), JSON.stringify(args) + '\\n');
if (${JSON.stringify(state)} === 'stopped') fail(1, 'Cannot connect to the Docker daemon.');
if (args[0] === 'import') process.stdin.pipe(fs.createWriteStream(file('image')));
if (args[0] === 'image' && !fs.existsSync(file('image'))) fail(1, 'No such image');
if (args[0] === 'image') console.log('sha256:' + 'a'.repeat(64));
if (args[0] === 'run') fail(125, 'no runtime here');
`;

/**
 * Leaves nothing on the PATH but a program called docker, which can load an image but not run it.
 * The image archive is named but does not exist yet.
 */
export function standInDocker(state: 'absent' | 'stopped' | 'running') {
  const folder = scratchFolder();
  setVariable('PATH', folder);
  setVariable('XV6LAB_IMAGE_ARCHIVE', path.join(folder, 'archive'));
  if (state !== 'absent') {
    write(folder, { docker: script(state), 'package.json': '{}' });
    chmodSync(path.join(folder, 'docker'), 0o755);
  }
  const calls = (): string[][] =>
    existsSync(path.join(folder, 'calls'))
      ? read(folder, 'calls')
          .trim()
          .split('\n')
          .map((line) => JSON.parse(line))
      : [];
  return { folder, calls };
}
