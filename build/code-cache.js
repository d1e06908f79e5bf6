/**
 * Compiling a bundle takes longer than a short command does, so V8's compiled form is kept beside it.
 * Node 20 can load that only for a script. `NAME.js` is therefore a launcher for `NAME.cjs`.
 */
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { Script } from 'node:vm';

/** Makes a bundle an expression, whose value is a function that runs it. */
export const AS_FUNCTION = {
  format: /** @type {const} */ ('cjs'),
  banner: { js: "(function (require, moduleUrl) {'use strict'; const module = {};" },
  minifyWhitespace: true,
  lineLimit: 160,
  footer: { js: '})' },
  define: { 'import.meta.url': 'moduleUrl' },
  supported: { 'dynamic-import': false },
  outExtension: { '.js': '.cjs' },
};

/**
 * V8 ignores a cache that another version made, or one made with other flags.
 * @param {string} name
 * @param {string} cache
 */
const launcher = (name, cache) => `#!/usr/bin/env node
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { existsSync, readFileSync } = require('node:fs');
const filename = require.resolve('./${name}.cjs');
const cache = new URL('${cache}', import.meta.url);
const cachedData = existsSync(cache) ? readFileSync(cache) : undefined;
const { Script } = require('node:vm');
const script = new Script(readFileSync(filename, 'latin1'), { filename, cachedData });
script.runInThisContext()(require, import.meta.url);
`;

/**
 * @param {string} dist
 * @param {string} name
 */
export function writeLauncher(dist, name) {
  const bundle = path.join(dist, `${name}.cjs`);
  // ASCII is read much faster. esbuild escapes all but regular expressions.
  const source = readFileSync(bundle, 'utf8').replace(
    /[\u0080-\uffff]/g,
    (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
  );
  writeFileSync(bundle, source);
  // V8 compares only the source's length. The hash also makes the launcher change with its bundle.
  const cache = `${name}.${createHash('sha256').update(source).digest('hex').slice(0, 16)}.cache`;
  for (const file of readdirSync(dist))
    if (file.startsWith(`${name}.`) && file.endsWith('.cache') && file !== cache)
      rmSync(path.join(dist, file));
  if (!existsSync(path.join(dist, cache)))
    writeFileSync(
      path.join(dist, cache),
      new Script(source, { filename: `${name}.cjs` }).createCachedData(),
    );
  writeFileSync(path.join(dist, `${name}.js`), launcher(name, cache), { mode: 0o755 });
}
