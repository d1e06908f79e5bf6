/** `npm run package`: makes the desktop packages of this system. See docs/packaging.md. */
import { Command, InvalidArgumentError, Option } from 'commander';
import { existsSync } from 'node:fs';
import path from 'node:path';

/** npm runs a script in the checkout, wherever it was called. */
const resolve = (/** @type {string} */ file) => path.resolve(process.env.INIT_CWD ?? '', file);

/** @param {string} file */
function existing(file) {
  if (!existsSync(resolve(file))) throw new InvalidArgumentError('There is no such file.');
  return resolve(file);
}

const { dir, out, ...choices } = new Command('npm run package --')
  .option('--staff', 'the staff edition, which has the solution')
  .option('--image <file>', 'include the container image that `npm run image` made', existing)
  .option('--electron <path>', "Electron's zip or folder, in place of a download", existing)
  .option('--dir', 'stop at the unpacked app, and make no installer')
  .option('--out <dir>', 'where to write (default: dist/packages/student or staff)', resolve)
  .addOption(
    new Option('--maintainer <who>', 'who publishes the packages, as "Name <address>"')
      .env('XV6LAB_MAINTAINER')
      .default('xv6 Lab <nobody@example.invalid>'),
  )
  .addOption(
    new Option('--homepage <url>', 'where to learn about them')
      .env('XV6LAB_HOMEPAGE')
      .default('https://example.invalid/'),
  )
  .exitOverride((error) => process.exit(error.exitCode && 2))
  .parse()
  .opts();

try {
  const { pack } = await import('./package/pack.js');
  const options = /** @type {import('./package/configuration.js').Options} */ ({
    ...choices,
    platform: process.platform,
    arch: process.arch,
    out: out ?? path.resolve('dist', 'packages', choices.staff ? 'staff' : 'student'),
  });
  for (const file of await pack(options, { dir })) console.log(file);
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
