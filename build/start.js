/** `npm start`: sets up, then opens the desktop app, or failing that serves the lab to a browser. */
import path from 'node:path';
import { CHECKOUT } from './commands.js';
import { runDesktop } from './desktop.js';
import { setUp } from './set-up.js';

setUp();
const args = process.argv.slice(2);
if (!args.includes('--browser')) {
  const obstacle = await runDesktop(path.join(CHECKOUT, 'node_modules', 'electron'), args);
  if (obstacle === undefined) process.exit(0);
  console.error(`\n${obstacle}\nMeanwhile, the same lab is served to your browser.`);
}
// In this process, so that a signal meant for the lab reaches it.
process.argv.splice(2, Infinity, 'serve', '--open');
await import(new URL('../dist/cli.js', import.meta.url).href);
