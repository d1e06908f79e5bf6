import { defineConfig } from '@playwright/test';
import { headlessPath } from './tests/support/chromium.ts';

/** The tests drive `dist/`: run `npm run build` first, as `npm test` does. */
export default defineConfig({
  testDir: 'tests/e2e',
  testMatch: '*.spec.ts',
  globalSetup: './tests/support/scratch-root.ts',
  // The desktop app runs once at a time, and its windows would share the system's clipboard.
  workers: process.env.XV6LAB_APP ? 1 : 2,
  fullyParallel: true,
  reporter: 'list',
  forbidOnly: Boolean(process.env.CI),
  // Limits for a hung test, not for speed.
  timeout: 180_000,
  expect: { timeout: 45_000 },
  use: {
    viewport: { width: 1366, height: 768 },
    locale: 'en-US',
    // With no GPU, a spinner alone takes a quarter of a core for as long as a test waits.
    contextOptions: { reducedMotion: 'reduce' },
    actionTimeout: 45_000,
    permissions: ['clipboard-read', 'clipboard-write'],
    screenshot: 'only-on-failure',
    launchOptions: {
      executablePath: headlessPath(),
      args: [
        // With no GPU, Chromium would emulate one.
        '--disable-gpu',
        '--disable-background-networking',
        '--disable-component-update',
        '--disable-sync',
        '--disable-quic',
        '--no-first-run',
      ],
    },
  },
});
