/**
 * Bundles the lab into `dist/`. `node build/bundle.js [host] [window]` makes only the parts named.
 */
import path from 'node:path';
import { bundleHost, bundleWindow } from './bundles.js';
import { CHECKOUT } from './commands.js';

const dist = path.join(CHECKOUT, 'dist');
const parts = process.argv.slice(2);
const wanted = (/** @type {string} */ part) => parts.length === 0 || parts.includes(part);
try {
  await Promise.all([wanted('host') && bundleHost(dist), wanted('window') && bundleWindow(dist)]);
} catch (error) {
  // esbuild has printed its own errors.
  if (!(error instanceof Error && 'errors' in error)) throw error;
  process.exitCode = 1;
}
