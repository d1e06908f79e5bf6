import { readdirSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { BaseSequencer, type TestSpecification } from 'vitest/node';

const EMULATOR = fileURLToPath(new URL('emulator/', import.meta.url)).replaceAll('\\', '/');

const TESTS = new URL('tests/', import.meta.url);
const MAY_SHARE = /^(emulator|stored-formats|xv6|electron\/(cli|host))\/.*\.test\.ts$/;
/** The lab remembers what it found out about containers. */
const PROBES_TOOLS = /\/(container|engine|doctor)\.test\.ts$/;
const CHANGES_ITS_PROCESS = /\bvi\.(?!fn|waitFor|stubEnv|unstubAllEnvs)|process\.env\.\w+ =/;

/** Loading the lab takes a second, and optimising the emulator several, so these share processes. */
const SHARED = readdirSync(TESTS, { recursive: true, encoding: 'utf8' })
  .map((name) => name.replaceAll('\\', '/'))
  .filter((name) => MAY_SHARE.test(name) && !PROBES_TOOLS.test(name))
  .filter((name) => !CHANGES_ITS_PROCESS.test(readFileSync(new URL(name, TESTS), 'utf8')))
  .map((name) => `tests/${name}`);

/** Begun first, so that none is left running alone at the end. */
const LONGEST =
  /\/(npm-install|kill|regress|container|designs|mutations|crashes|sanitizers|causes|lazy|syscalls|scheduling)\.test\.ts$/;

class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]) {
    const rank = ({ project, moduleId }: TestSpecification) =>
      (project.config.isolate ? 0 : 2) + (LONGEST.test(moduleId) ? 0 : 1);
    return (await super.sort(files)).toSorted((a, b) => rank(a) - rank(b));
  }
}

/** For processes that run many short guests while every core is busy. */
const V8_FLAGS = [
  ...['--min-semi-space-size=64', '--max-semi-space-size=64', '--single-threaded-gc'],
  ...['--no-wasm-lazy-compilation', '--wasm-num-compilation-tasks=0'],
  '--wasm-tiering-budget=50000000',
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
      { test: { ...common, name: 'isolated', include: ['tests/**/*.test.ts'], exclude: SHARED } },
      {
        test: {
          ...common,
          name: 'shared',
          include: SHARED,
          isolate: false,
          // Vitest reaches each import through a getter, which slows it too. Node loads it plainly.
          execArgv: [...V8_FLAGS, '--import', 'tsx'],
          server: { deps: { external: [new RegExp(`^${EMULATOR.replace(/[^\w/]/g, '\\$&')}`)] } },
        },
      },
    ],
  },
});
