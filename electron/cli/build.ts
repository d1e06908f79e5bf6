import type { Command } from 'commander';
import { mkdir } from 'node:fs/promises';
import path from 'node:path';
import { hintsAllowed } from '../host/course/policy.ts';
import { openHandIn } from '../host/hand-in/open-hand-in.ts';
import { readBuild, readCode } from '../host/machine/build-files.ts';
import { replaceFile } from '../host/platform/replace-file.ts';
import { inOwnFiles } from '../host/symbols/generated-files.ts';
import { buildTree } from '../host/toolchain/build-tree.ts';
import type { BuildProducts, BuildResult } from '../host/toolchain/core/types.ts';
import { listingsOf } from '../host/toolchain/listings/listings.ts';
import type { Diagnostic, MakeVariables, ToolchainChoice } from '../protocol/build.ts';
import {
  baseOption,
  courseOption,
  makeOption,
  repeatable,
  toolchainOption,
  userPath,
} from './arguments.ts';
import { untilInterrupted } from './interrupt.ts';
import { EXIT, print, printJson, say } from './output.ts';
import { messages } from './messages.ts';

export interface BuildOptions {
  readonly toolchain: ToolchainChoice;
  readonly make?: MakeVariables;
  readonly base?: string;
  readonly course?: string;
  readonly without?: string[];
}

export function withBuildOptions(command: Command): Command {
  return command
    .addOption(toolchainOption())
    .addOption(makeOption())
    .addOption(baseOption())
    .addOption(courseOption())
    .option('--without <program>', 'leave a user program off the disk (repeatable)', repeatable);
}

function formatDiagnostic({ file, line, column, severity, message }: Diagnostic): string {
  const location = [file, line, column].filter((part) => part !== null).join(':');
  return `${location && `${location}: `}${severity}: ${message}`;
}

/** Opens and builds a tree, and reports the outcome on standard error. */
export async function buildAndReport(
  source: string,
  options: BuildOptions,
): Promise<BuildResult & { root: string }> {
  const { root, notes } = await openHandIn(source, options);
  notes.forEach((note) => say(note));
  const result = await untilInterrupted((signal) =>
    buildTree({
      root,
      toolchain: options.toolchain,
      make: options.make,
      withoutPrograms: options.without,
      signal,
      onProgress: ({ message, fraction }) => fraction === null && say(message),
    }),
  );
  const shown = await inOwnFiles(result.diagnostics, { root, make: options.make }, hintsAllowed);
  shown.forEach((diagnostic) => say(formatDiagnostic(diagnostic)));
  const { ok, seconds, toolchain, reason } = result;
  say(ok ? messages.built(seconds, toolchain, reason) : messages.buildFailed(toolchain, reason));
  if (!ok && result.brokenPrograms.length > 0) {
    const flags = result.brokenPrograms.map((name) => `--without ${name}`).join(' ');
    say(messages.restBuilds(flags));
  }
  return { ...result, root };
}

async function writeListings(folder: string, root: string, products: BuildProducts): Promise<void> {
  for (const [name, text] of listingsOf(await readBuild(products, await readCode(root)))) {
    const file = path.join(folder, name);
    await mkdir(path.dirname(file), { recursive: true });
    await replaceFile(file, text());
  }
  say(messages.listingsWritten(folder));
}

export function addBuildCommand(program: Command): void {
  withBuildOptions(program.command('build'))
    .description('build the kernel and its disk')
    .argument('<tree>', 'a folder or a zip', userPath)
    .option(
      '--listings <dir>',
      'write kernel/kernel.asm, user/NAME.asm and their .sym files there',
      userPath,
    )
    .option('--json', 'print the result as JSON')
    .action(async (source: string, options: BuildOptions & { json?: true; listings?: string }) => {
      const { ok, toolchain, products, diagnostics, root } = await buildAndReport(source, options);
      if (products && options.listings !== undefined)
        await writeListings(options.listings, root, products);
      const [kernel, disk] = [products?.kernel ?? null, products?.disk ?? null];
      if (options.json) printJson({ ok, toolchain, kernel, disk, diagnostics });
      else if (products) print(`kernel: ${kernel}\ndisk: ${disk}`);
      if (!ok) process.exitCode = EXIT.workFails;
    });
}
