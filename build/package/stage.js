/**
 * Lays out all that a desktop package holds. electron-builder sees this folder and never the
 * checkout, so nothing is shipped that is not named here.
 *
 *   app/        becomes app.asar: the main process
 *   lab/        an ordinary folder beside it: command line, workers, window, xv6, manual, compiler
 *   bin/        the commands `xv6lab` and `xv6lab-qemu`
 *   installer/  icons, and what the installers are made with
 */
import { constants, existsSync, readdirSync, readFileSync } from 'node:fs';
import { chmod, cp, mkdir, rename, writeFile } from 'node:fs/promises';
import path from 'node:path';
import { bundleAll } from '../bundles.js';
import { CHECKOUT } from '../commands.js';
import { APP_ID, COMMANDS, LINUX_EXECUTABLE, LINUX_FOLDER } from './configuration.js';
import { writeIcons } from './icons.js';
import { bundledNotices, desktopNotices, NOTICES_FILE } from './notices.js';

/** @typedef {import('./configuration.js').Options} Options */

const ASSIGNMENT_PARTS = ['assignment.json', 'checks', 'handout', 'starter'];
const STAFF_PARTS = ['solution', 'mistakes.json', 'report.md', 'report.png'];

/**
 * Electron's executable is also a Node, with no need of a display.
 * @param {Options['platform']} platform
 * @param {string} bundle
 */
function launcher(platform, bundle) {
  if (platform === 'win32') {
    return [
      '@echo off',
      'setlocal',
      'set ELECTRON_RUN_AS_NODE=1',
      `"%~dp0..\\..\\xv6 Lab.exe" "%~dp0..\\lab\\dist\\${bundle}" %*`,
      'exit /b %ERRORLEVEL%',
      '',
    ].join('\r\n');
  }
  const executable = platform === 'linux' ? LINUX_EXECUTABLE : 'MacOS/xv6 Lab';
  return `#!/bin/sh
resources=$(dirname "$(dirname "$(readlink -f "$0")")")
export ELECTRON_RUN_AS_NODE=1
exec "$resources/../${executable}" "$resources/lab/dist/${bundle}" "$@"
`;
}

/**
 * @param {string} file
 * @param {string} text
 */
async function write(file, text, mode = 0o644) {
  await mkdir(path.dirname(file), { recursive: true });
  await writeFile(file, text, { mode });
}

/**
 * @param {string} from
 * @param {string} to
 */
function copy(from, to) {
  return cp(from, to, { recursive: true, dereference: true, mode: constants.COPYFILE_FICLONE });
}

/** @param {Options} options */
function manifest({ homepage, maintainer }) {
  const { name, productName, version, description, type, main } = JSON.parse(
    readFileSync(path.join(CHECKOUT, 'package.json'), 'utf8'),
  );
  const publisher = { homepage, author: maintainer, desktopName: `${APP_ID}.desktop` };
  return JSON.stringify({ name, productName, version, description, type, main, ...publisher });
}

/**
 * @param {string} folder New or empty.
 * @param {Options} options
 */
export async function stage(folder, options) {
  const { platform, arch, image, staff } = options;
  const at = (/** @type {string[]} */ ...names) => path.join(folder, ...names);
  const compiler = path.join(CHECKOUT, 'node_modules', '@zigc', `${platform}-${arch}`);
  if (!existsSync(compiler)) {
    throw new Error(`The compiler @zigc/${platform}-${arch} is not installed. Run npm install.`);
  }

  const inputs = await bundleAll(at('lab', 'dist'));
  await mkdir(at('app', 'dist'), { recursive: true });
  await rename(at('lab', 'dist', 'main.js'), at('app', 'dist', 'main.js'));
  for (const part of ['app', 'lab']) await write(at(part, 'package.json'), manifest(options));
  const parts = staff ? [...ASSIGNMENT_PARTS, ...STAFF_PARTS] : ASSIGNMENT_PARTS;
  const assignments = readdirSync(path.join(CHECKOUT, 'xv6', 'assignments'))
    .flatMap((id) => parts.map((part) => path.join('assignments', id, part)))
    .filter((name) => existsSync(path.join(CHECKOUT, 'xv6', name)));
  for (const name of ['starter', 'check-library', ...assignments]) {
    await copy(path.join(CHECKOUT, 'xv6', name), at('lab', 'xv6', name));
  }
  for (const name of ['README.md', 'docs']) await copy(path.join(CHECKOUT, name), at('lab', name));
  if (image) await copy(image, at('lab', 'dist', 'toolchain-image.tar.gz'));

  const packed = at('lab', path.relative(CHECKOUT, compiler));
  await copy(compiler, packed);
  await chmod(path.join(packed, 'bin', platform === 'win32' ? 'zig.exe' : 'zig'), 0o755);

  const notices = bundledNotices(inputs) + desktopNotices({ platform, compiler, image });
  await write(at(NOTICES_FILE), notices);

  await copy(path.join(CHECKOUT, 'build', 'package', 'installer'), at('installer'));
  await writeIcons(at('installer', 'icons'));
  for (const [command, bundle] of Object.entries(COMMANDS)) {
    const file = platform === 'win32' ? `${command}.cmd` : command;
    await write(at('bin', file), launcher(platform, bundle), 0o755);
    const forward = `#!/bin/sh\nexec /opt/${LINUX_FOLDER}/resources/bin/${command} "$@"\n`;
    await write(at('installer', command), forward, 0o755);
  }
}
