import type { Diagnostic, ToolchainChoice } from '../../electron/protocol/build.ts';
import { plural } from '../core/ui/format.ts';

export const english = {
  problems: 'Problems',
  build: 'Build',
  severities: { error: 'Error', warning: 'Warning', note: 'Note' } satisfies Record<
    Diagnostic['severity'],
    string
  >,
  notBuilt: 'Nothing has been built yet',
  notBuiltHint:
    'Errors and warnings are listed here: of open files as you type, and of all files after Run.',
  allFixed: 'The problems of the last build seem fixed. Press Run to build again.',
  notRebuilt: 'Changed since the last build',
  clean: 'The last build had no problems',
  failedSilently: 'The build failed with no error message',
  failedSilentlyHint: 'The Build tab shows the output of the tools.',
  brokenPrograms: (names: string[]) =>
    `Only ${names.join(', ')} failed to build. The kernel can boot without ${names.length === 1 ? 'it' : 'them'}.`,
  bootWithout: (names: string[]) =>
    names.length === 1 ? `Boot without ${names[0]}` : `Boot without these ${names.length}`,
  leftOut: (names: string[]) =>
    `This boot leaves out ${names.join(', ')}. The next Run builds every program again.`,
  toolchain: 'Toolchain',
  toolchains: {
    auto: 'Automatic',
    embedded: 'Embedded Clang',
    container: 'GCC in a container',
    host: 'This computer’s GCC',
  } satisfies Record<ToolchainChoice, string>,
  toolchainHints: {
    auto: 'The lab chooses for this tree, and says why.',
    embedded: 'Comes with the lab. Reads the Makefile, but never runs its commands.',
    container: 'Runs the real make in Podman or Docker, with no network.',
    host: 'Runs the Makefile’s commands on this computer: only for trees that you trust.',
  } satisfies Record<ToolchainChoice, string>,
  variables: 'Make variables',
  variablesHint: 'Run and the checks use these for this tree.',
  variablesInvalid: 'Write each as NAME=VALUE, with spaces between them.',
  listings: 'Listings',
  listingsHint: 'Open the assembly code (.asm) or the symbols (.sym) of the kernel or a program',
  listingsAfterRun: 'After Run, you can open the .asm and .sym listings here.',
  built: (toolchain: string, seconds: number) =>
    `Built with ${toolchain} in ${seconds.toFixed(1)} s`,
  failed: (toolchain: string) => `The build with ${toolchain} failed`,
  why: (reason: string) => `Why this toolchain? ${reason}`,
  failedBriefly: (errors: number) => `Build failed: ${plural(errors, 'error')}`,
  progress: 'Build progress',
  starting: 'Starting the build',
  log: 'Build output',

  runUnsaved: {
    title: 'Run without your latest changes?',
    message: (paths: string[]) =>
      `${paths.join(', ')} could not be saved, so the build would use what is on the disk.`,
    action: 'Run anyway',
  },
};
