import { existsSync } from 'node:fs';
import path from 'node:path';
import which from 'which';

const NAMES = ['chromium', 'chromium-browser', 'google-chrome', 'microsoft-edge'];
const USUAL_PLACES = [
  '/Applications/Google Chrome.app/Contents/MacOS/Google Chrome',
  '/Applications/Chromium.app/Contents/MacOS/Chromium',
  ...[process.env.ProgramFiles, process.env['ProgramFiles(x86)']].flatMap((folder) =>
    folder
      ? [
          path.join(folder, 'Google', 'Chrome', 'Application', 'chrome.exe'),
          path.join(folder, 'Microsoft', 'Edge', 'Application', 'msedge.exe'),
        ]
      : [],
  ),
];

/**
 * An installed Chromium-based browser for the tests. Without one, Playwright uses its own.
 * @returns {string | undefined}
 */
export function chromiumPath() {
  return (
    process.env.XV6LAB_CHROMIUM ??
    NAMES.map((name) => which.sync(name, { nothrow: true })).find((found) => found !== null) ??
    USUAL_PLACES.find((place) => existsSync(place))
  );
}

/**
 * The same, for pages alone. The headless shell has no interface of its own, and does less work.
 * @returns {string | undefined}
 */
export function headlessPath() {
  const shell = which.sync('chromium-headless-shell', { nothrow: true });
  return process.env.XV6LAB_CHROMIUM ?? shell ?? chromiumPath();
}
