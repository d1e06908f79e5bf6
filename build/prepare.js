/** npm runs this after `npm install`, before `npm pack`, and to install the lab from git. */
import { copyFileSync, cpSync, existsSync, realpathSync, unlinkSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from './commands.js';
import { installPackages } from './set-up.js';

/**
 * To install from git, npm runs `npm install` in a temporary clone. If the outer install is global
 * that one is too. It gives the clone no packages, and puts a link to the clone in place of the
 * folder where the lab is about to be unpacked, and where its compiler already was.
 */
function linkToTemporaryClone() {
  const { npm_config_global_prefix: prefix, npm_config_cache: cache } = process.env;
  if (!prefix || !cache || !existsSync(cache)) return undefined;
  const clone = realpathSync(CHECKOUT);
  const lib = process.platform === 'win32' ? '' : 'lib';
  const folder = path.join(prefix, lib, 'node_modules', 'xv6lab');
  const isTemporary = clone.startsWith(realpathSync(cache) + path.sep);
  return isTemporary && existsSync(folder) && realpathSync(folder) === clone ? folder : undefined;
}

/** @param {string} link */
function restoreFolder(link) {
  unlinkSync(link);
  const compilers = path.join('node_modules', '@zigc');
  cpSync(path.join(CHECKOUT, compilers), path.join(link, compilers), { recursive: true });
}

// `npm start` and `npm test` bundle for themselves.
if (!process.env.XV6LAB_SETTING_UP) {
  if (!existsSync(path.join(CHECKOUT, 'node_modules', 'esbuild'))) installPackages();
  const link = linkToTemporaryClone();
  if (link) restoreFolder(link);

  const { bundleAll } = await import('./bundles.js');
  const { bundledNotices, NOTICES_FILE } = await import('./package/notices.js');
  const dist = path.join(CHECKOUT, 'dist');
  writeFileSync(path.join(dist, NOTICES_FILE), bundledNotices(await bundleAll(dist)));
  // npm packs no file called .gitignore.
  const ignored = path.join(CHECKOUT, 'xv6', 'starter', '.gitignore');
  copyFileSync(ignored, path.join(dist, 'starter.gitignore'));
}
