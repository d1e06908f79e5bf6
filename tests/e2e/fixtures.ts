import { test as base, expect, type Page } from '@playwright/test';
import { DesktopLab } from './desktop-lab.ts';
import { LabWindow } from './lab-window.ts';
import { ServedLab } from './served-lab.ts';

export { expect };

/** Names an installed app's executable, to run the tests in it and not in a browser. */
const APP = process.env.XV6LAB_APP;

/** A step that needs a second tab, or a page that outlives its host. */
export async function browserStep(title: string, body: () => Promise<void>) {
  if (!APP) return test.step(title, body);
  console.warn(`SKIPPED in the desktop app: ${title}`);
  await test.step.skip(title, body);
}

/** Every test fails on a page error, a breach of the content policy or a request to elsewhere. */
async function watch(page: Page, host: ServedLab, errors: string[]) {
  const context = page.context();
  const checkAddress = (address: string) => {
    const { protocol, hostname } = new URL(address);
    const isOwn = ['data:', 'xv6lab:'].includes(protocol) || hostname === '127.0.0.1';
    if (!isOwn) errors.push(`Request for ${address}`);
  };
  context.on('weberror', (error) => errors.push(error.error().stack ?? error.error().message));
  context.on('request', (request) => checkAddress(request.url()));
  page.on('websocket', (socket) => checkAddress(socket.url()));
  context.on('console', (message) => {
    // The page loads fonts and its worker on demand, which may be after a test has cut it off.
    const cutOff = host.wasStopped && message.text().includes('net::ERR_CONNECTION_');
    if (message.type() === 'error' && !cutOff) errors.push(message.text());
  });
  await context.addInitScript(() => {
    addEventListener('securitypolicyviolation', (event) =>
      console.error(`${event.violatedDirective} blocked ${event.blockedURI}`),
    );
  });
}

const inBrowser = base.extend<{ lab: LabWindow }>({
  lab: async ({ page }, use) => {
    const [host, errors] = [new ServedLab(), []];
    await watch(page, host, errors);
    await use(new LabWindow(page, host));
    await host.stop();
    expect(errors).toEqual([]);
  },
});

/** The same tests, in the window of the app that `command` starts. */
export function inDesktopApp(...command: string[]) {
  return base.extend<{ lab: LabWindow }>({
    lab: async ({ viewport, colorScheme, actionTimeout }, use) => {
      const errors: string[] = [];
      const host: DesktopLab = new DesktopLab(command, async (page) => {
        page.setDefaultTimeout(actionTimeout);
        await page.setViewportSize(viewport!);
        await page.emulateMedia({ colorScheme, reducedMotion: 'reduce' });
        await watch(page, host, errors);
      });
      await use(new LabWindow(host.page, host));
      await host.stop();
      expect(errors).toEqual([]);
    },
    page: ({ lab }, use) => use(lab.page),
  });
}

export const test = APP ? inDesktopApp(APP) : inBrowser;
