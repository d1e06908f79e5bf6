import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT, exitOnFailure, runNode, runNpm } from './commands.js';

const STAMP = path.join(CHECKOUT, 'node_modules', '.xv6lab-installed');

/**
 * @param {string} version
 * @param {string} range `^X.Y.Z` or `>=X.Y.Z`.
 */
function isInRange(version, range) {
  const oldest = range.replace(/^\D+/, '');
  const isSameMajor = parseInt(version) === parseInt(oldest);
  const isNewEnough = version.localeCompare(oldest, 'en', { numeric: true }) >= 0;
  return isNewEnough && (isSameMajor || range.startsWith('>='));
}

/**
 * npm only warns of an unsuitable Node, and the errors that follow do not name the cause. Electron's
 * installer loads an ES module with `require`, which Node 21 to 22.11 cannot do, though 20.19 can.
 */
function requireNode() {
  const { engines } = JSON.parse(readFileSync(path.join(CHECKOUT, 'package.json'), 'utf8'));
  const ranges = String(engines.node).split(' || ');
  const present = process.versions.node;
  if (ranges.some((range) => isInRange(present, range))) return;
  const wanted = ranges.map((range) =>
    range.replace(/^\^(\d+)(.*)/, '$1$2 or a later $1.x').replace(/^>=(.*)/, '$1 or later'),
  );
  console.error(
    `xv6 Lab needs Node.js ${wanted.join(', or ')}, and this is ${present}. See https://nodejs.org`,
  );
  process.exit(2);
}

function wantedPackages() {
  const digest = createHash('sha256').update(`${process.platform}-${process.arch}`);
  for (const name of ['package.json', 'package-lock.json']) {
    digest.update(readFileSync(path.join(CHECKOUT, name)));
  }
  return digest.digest('hex');
}

/**
 * Not with `npm ci`: it refuses a lock that lacks the compilers of other systems. Without
 * `--no-save`, npm would add this system's compiler to the lock, and so change a tracked file.
 */
export function installPackages() {
  // The npm that started us passes its own settings on.
  const here = ['--global=false', '--location=project', `--prefix=${CHECKOUT}`];
  const options = ['--no-save', '--include=dev', '--prefer-offline', '--no-audit', '--no-fund'];
  exitOnFailure(runNpm(['install', ...here, ...options], { XV6LAB_SETTING_UP: '1' }));
}

/** Installs packages if they are not the ones wanted, and bundles the lab. Needs no network after. */
export function setUp() {
  requireNode();
  if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== wantedPackages()) {
    installPackages();
    writeFileSync(STAMP, wantedPackages());
  }
  exitOnFailure(runNode('build/bundle.js'));
}
