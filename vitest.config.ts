import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const EMULATOR = fileURLToPath(new URL('emulator/', import.meta.url)).replaceAll('\\', '/');

/** These run guests in their own process, and mock nothing. */
const WITH_GUESTS = [
  'tests/emulator/**/*.test.ts',
  'tests/electron/host/{checks,debug}/*.test.ts',
  'tests/electron/host/toolchain/shapes.test.ts',
];

/** Begun first, so that none is left running alone at the end. */
const LONGEST =
  /\/(npm-install|kill|regress|container|designs|mutations|crashes|sanitizers|causes)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ project, moduleId }: TestSpecification) =>
      (project.config.isolate ? 0 : 2) + (LONGEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

/** For processes that run many short guests while every core is busy. They save a quarter of the time. */
const V8_FLAGS = [
  ...['--min-semi-space-size=64', '--max-semi-space-size=64', '--single-threaded-gc'],
  ...['--no-wasm-lazy-compilation', '--wasm-num-compilation-tasks=0'],
];

const common = {
  setupFiles: ['tests/support/setup.ts'],
  // Limits for a hung test, not for speed: many tests build and boot a kernel.
  testTimeout: 180_000,
  hookTimeout: 180_000,
};

export default defineConfig({
  test: {
    globalSetup: ['tests/support/scratch-root.ts'],
    maxWorkers: '100%',
    sequence: { sequencer: LongestFirst },
    projects: [
      { test: { ...common, name: 'lab', include: ['tests/**/*.test.ts'], exclude: WITH_GUESTS } },
      {
        test: {
          ...common,
          name: 'guests',
          include: WITH_GUESTS,
          // V8 takes seconds to optimise the emulator, so these files share their processes.
          isolate: false,
          // Vitest reaches each import through a getter, which slows it too. Node loads it plainly.
          execArgv: [...V8_FLAGS, '--import', 'tsx'],
          server: { deps: { external: [new RegExp(`^${EMULATOR.replace(/[^\w/]/g, '\\$&')}`)] } },
        },
      },
    ],
  },
});
