/** npm runs this after `npm install`, before `npm pack`, and to install the lab from git. */
import { writeFile } from 'node:fs/promises';
import path from 'node:path';
import { CHECKOUT } from './commands.js';

// `npm start` and `npm test` bundle for themselves.
if (!process.env.XV6LAB_SETTING_UP) {
  const { bundleAll } = await import('./bundles.js');
  const { bundledNotices, NOTICES_FILE } = await import('./package/notices.js');
  const dist = path.join(CHECKOUT, 'dist');
  await writeFile(path.join(dist, NOTICES_FILE), bundledNotices(await bundleAll(dist)));
}
