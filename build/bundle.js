/**
 * Bundles the lab into `dist/`. `node build/bundle.js [host] [window]` makes only the parts named.
 */
import esbuild from 'esbuild';
import { rm } from 'node:fs/promises';
import path from 'node:path';
import { CHECKOUT } from './commands.js';

/** @type {import('esbuild').BuildOptions} */
const common = { absWorkingDir: CHECKOUT, bundle: true, format: 'esm', logLevel: 'warning' };

async function bundleHost() {
  /** @type {import('esbuild').BuildOptions} */
  const node = { ...common, platform: 'node', target: 'node20', packages: 'external' };
  await esbuild.build({
    ...node,
    entryPoints: {
      cli: 'electron/cli/main.ts',
      main: 'electron/main/main.ts',
      'machine-worker': 'electron/host/machine/worker.ts',
      'checks-worker': 'electron/host/checks/worker.ts',
    },
    outdir: 'dist',
  });
  // A sandboxed preload script cannot be an ES module.
  await esbuild.build({
    ...node,
    format: 'cjs',
    entryPoints: ['electron/main/preload.ts'],
    outfile: 'dist/preload.cjs',
  });
}

async function bundleWindow() {
  await rm(path.join(CHECKOUT, 'dist', 'window'), { recursive: true, force: true });
  await esbuild.build({
    ...common,
    entryPoints: {
      index: 'renderer/index.html',
      icon: 'renderer/icon.svg',
      main: 'renderer/main.tsx',
      'monaco-worker': 'renderer/editor/monaco-worker.ts',
    },
    outdir: 'dist/window',
    target: 'es2023',
    minify: true,
    define: { 'process.env.NODE_ENV': '"production"' },
    loader: { '.html': 'copy', '.ttf': 'file', '.woff2': 'file', '.svg': 'copy' },
  });
}

const parts = process.argv.slice(2);
const wanted = (/** @type {string} */ part) => parts.length === 0 || parts.includes(part);
try {
  await Promise.all([wanted('host') && bundleHost(), wanted('window') && bundleWindow()]);
} catch (error) {
  // esbuild has printed its own errors.
  if (!(error instanceof Error && 'errors' in error)) throw error;
  process.exitCode = 1;
}
