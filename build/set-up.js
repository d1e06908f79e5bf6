import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT, exitOnFailure, runNode, runNpm } from './commands.js';

const STAMP = path.join(CHECKOUT, 'node_modules', '.xv6lab-installed');

/** npm only warns of a Node that is too old, and the errors that follow do not name the cause. */
function requireNode() {
  const { engines } = JSON.parse(readFileSync(path.join(CHECKOUT, 'package.json'), 'utf8'));
  const [oldest, present] = [engines.node.replace('>=', ''), process.versions.node];
  if (present.localeCompare(oldest, 'en', { numeric: true }) >= 0) return;
  console.error(
    `xv6 Lab needs Node.js ${oldest} or later, and this is ${present}. See https://nodejs.org`,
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

/** Not with `npm ci`: it refuses a lock that lacks the compilers of other systems. */
export function installPackages() {
  // The npm that started us passes its own settings on.
  const here = ['--global=false', '--location=project', `--prefix=${CHECKOUT}`];
  const options = ['--include=dev', '--prefer-offline', '--no-audit', '--no-fund'];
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
