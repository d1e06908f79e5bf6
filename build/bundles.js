/** What `dist/` is made of. Packages are bundled in, so the code that is tested is the code shipped. */
import esbuild from 'esbuild';
import { existsSync, readdirSync } from 'node:fs';
import { copyFile, mkdir, rm } from 'node:fs/promises';
import path from 'node:path';
import { AS_FUNCTION, writeLauncher } from './code-cache.js';
import { CHECKOUT } from './commands.js';

/** @satisfies {import('esbuild').BuildOptions} */
const common = {
  absWorkingDir: CHECKOUT,
  bundle: true,
  format: 'esm',
  logLevel: 'warning',
  metafile: /** @type {const} */ (true),
};

/** CommonJS packages ask for Node's own modules with `require`, which an ES module lacks. */
const REQUIRE = `import { createRequire as requireFrom } from 'node:module';
const require = requireFrom(import.meta.url);`;

/** This package's main entry is UMD, whose `require` calls esbuild cannot follow. */
export const HOST_ALIASES = { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' };

/** A service's `worker.ts` becomes `SERVICE-worker.js`. */
function workers() {
  const host = path.join(CHECKOUT, 'electron', 'host');
  const entries = readdirSync(host).map((name) => [
    `${name}-worker`,
    path.join(host, name, 'worker.ts'),
  ]);
  return Object.fromEntries(entries.filter(([, file]) => existsSync(file)));
}

/**
 * Has Monaco take its words from the lab's catalogue.
 * @type {import('esbuild').Plugin}
 */
const monacoMessages = {
  name: 'monaco-messages',
  setup(build) {
    const standIn = path.join(CHECKOUT, 'renderer', 'editor', 'monaco-nls.ts');
    build.onResolve({ filter: /\/nls\.js$/ }, ({ importer }) =>
      importer.includes('monaco-editor') ? { path: standIn } : undefined,
    );
  },
};

/** 7-Zip stays apart from the bundles, so that users can replace it, as its licence requires. */
const SEVEN_ZIP = { '7zz.cjs': '7zz.umd.js', '7zz.wasm': '7zz.wasm' };

/** @param {string} dist */
async function copySevenZip(dist) {
  await mkdir(path.join(dist, '7zip'), { recursive: true });
  for (const [name, source] of Object.entries(SEVEN_ZIP))
    await copyFile(
      path.join(CHECKOUT, 'node_modules', '7z-wasm', source),
      path.join(dist, '7zip', name),
    );
}

/** @param {string} dist */
export async function bundleHost(dist) {
  /** @satisfies {import('esbuild').BuildOptions} */
  const node = {
    ...common,
    platform: 'node',
    target: 'node20',
    external: ['electron'],
    alias: HOST_ALIASES,
  };
  // clang-format waits for its WebAssembly at the top level, which only a module can do.
  const { 'symbols-worker': formatter, ...others } = workers();
  const modules = await esbuild.build({
    ...node,
    entryPoints: { main: 'electron/main/main.ts', 'symbols-worker': formatter },
    banner: { js: REQUIRE },
    outdir: dist,
  });
  const entryPoints = {
    cli: 'electron/cli/main.ts',
    qemu: 'electron/cli/qemu-launcher.ts',
    ...others,
  };
  const scripts = await esbuild.build({ ...node, ...AS_FUNCTION, entryPoints, outdir: dist });
  for (const name of Object.keys(entryPoints)) writeLauncher(dist, name);
  // A sandboxed preload script cannot be an ES module.
  const preload = await esbuild.build({
    ...node,
    format: 'cjs',
    entryPoints: ['electron/main/preload.ts'],
    outfile: path.join(dist, 'preload.cjs'),
  });
  await copySevenZip(dist);
  // clang-format looks for this beside the bundle that holds it.
  await copyFile(
    path.join(CHECKOUT, 'node_modules', '@wasm-fmt', 'clang-format', 'clang-format.wasm'),
    path.join(dist, 'clang-format.wasm'),
  );
  return [modules.metafile, scripts.metafile, preload.metafile];
}

/** @param {string} dist */
export async function bundleWindow(dist) {
  const outdir = path.join(dist, 'window');
  await rm(outdir, { recursive: true, force: true });
  const { metafile } = await esbuild.build({
    ...common,
    entryPoints: {
      index: 'renderer/index.html',
      icon: 'renderer/icon.svg',
      main: 'renderer/main.tsx',
      'monaco-worker': 'renderer/editor/monaco-worker.ts',
    },
    outdir,
    target: 'es2023',
    minify: true,
    plugins: [monacoMessages],
    define: { 'process.env.NODE_ENV': '"production"' },
    loader: { '.html': 'copy', '.ttf': 'file', '.woff2': 'file', '.svg': 'copy' },
  });
  return [metafile];
}

/**
 * Resolves to the files, relative to the checkout, that went into the bundles.
 * @param {string} dist
 */
export async function bundleAll(dist) {
  const metafiles = (await Promise.all([bundleHost(dist), bundleWindow(dist)])).flat();
  const outputs = metafiles.flatMap((metafile) => Object.values(metafile.outputs));
  return outputs.flatMap((output) => Object.keys(output.inputs));
}
