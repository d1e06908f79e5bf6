import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';

const EMULATOR = fileURLToPath(new URL('emulator/', import.meta.url)).replaceAll('\\', '/');

export default defineConfig({
  test: {
    include: ['tests/**/*.test.ts'],
    setupFiles: ['tests/support/setup.ts'],
    globalSetup: ['tests/support/scratch-root.ts'],
    // Limits for a hung test, not for speed: many tests build and boot a kernel.
    testTimeout: 180_000,
    hookTimeout: 180_000,
    maxWorkers: '100%',
    // Vitest reaches each import through a getter, which slows the emulator. Node loads it plainly.
    execArgv: ['--import', 'tsx'],
    server: { deps: { external: [new RegExp(`^${EMULATOR.replace(/[^\w/]/g, '\\$&')}`)] } },
  },
});
