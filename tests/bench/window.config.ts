import { defineConfig } from '@playwright/test';
import config from '../../playwright.config.ts';

/** `npx playwright test -c tests/bench/window.config.ts`, after `npm run build`. */
export default defineConfig({
  ...config,
  testDir: '.',
  testMatch: 'window.ts',
  globalSetup: '../support/scratch-root.ts',
});
