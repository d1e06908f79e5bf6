import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT, exitOnFailure, runNode, runNpm } from './commands.js';

const STAMP = path.join(CHECKOUT, 'node_modules', '.xv6lab-installed');

function wantedPackages() {
  const digest = createHash('sha256').update(`${process.platform}-${process.arch}`);
  for (const name of ['package.json', 'package-lock.json']) {
    digest.update(readFileSync(path.join(CHECKOUT, name)));
  }
  return digest.digest('hex');
}

/** Installs packages if they are not the ones wanted, and bundles the lab. Needs no network after. */
export function setUp() {
  if (!existsSync(STAMP) || readFileSync(STAMP, 'utf8') !== wantedPackages()) {
    // Not `npm ci`: it refuses a lock that lacks the compilers of other systems.
    exitOnFailure(
      runNpm(['install', '--include=dev', '--prefer-offline', '--no-audit', '--no-fund']),
    );
    writeFileSync(STAMP, wantedPackages());
  }
  exitOnFailure(runNode('build/bundle.js'));
}
