/** npm runs this after `npm install`, before `npm pack`, and to install the lab from git. */
import {
  copyFileSync,
  existsSync,
  lstatSync,
  mkdirSync,
  realpathSync,
  unlinkSync,
  writeFileSync,
} from 'node:fs';
import path from 'node:path';
import { CHECKOUT } from './commands.js';
import { installPackages } from './set-up.js';

/**
 * To install from git, npm runs `npm install` in a temporary clone. If the outer install is global
 * that one is too: it links the clone where the lab is about to be unpacked, and the lab would be
 * deleted with the clone.
 */
function unlinkTemporaryClone() {
  const { npm_config_global_prefix: prefix, npm_config_cache: cache } = process.env;
  const clone = realpathSync(CHECKOUT);
  if (!prefix || !cache || !existsSync(cache) || !clone.startsWith(realpathSync(cache) + path.sep))
    return;
  const lib = process.platform === 'win32' ? '' : 'lib';
  const place = path.join(prefix, lib, 'node_modules', 'xv6lab');
  if (!existsSync(place) || !lstatSync(place).isSymbolicLink() || realpathSync(place) !== clone)
    return;
  unlinkSync(place);
  mkdirSync(place);
}

// `npm start` and `npm test` bundle for themselves.
if (!process.env.XV6LAB_SETTING_UP) {
  unlinkTemporaryClone();
  // A global install has given the clone no packages.
  if (!existsSync(path.join(CHECKOUT, 'node_modules', 'esbuild'))) installPackages();
  const { bundleAll } = await import('./bundles.js');
  const { bundledNotices, NOTICES_FILE } = await import('./package/notices.js');
  const dist = path.join(CHECKOUT, 'dist');
  writeFileSync(path.join(dist, NOTICES_FILE), bundledNotices(await bundleAll(dist)));
  // npm packs no file called .gitignore.
  const ignored = path.join(CHECKOUT, 'xv6', 'starter', '.gitignore');
  copyFileSync(ignored, path.join(dist, 'starter.gitignore'));
}
