import { test as base, expect } from '@playwright/test';
import { LabWindow } from './lab-window.ts';

export { expect };

/** Every test fails on a page error, a breach of the content policy or a request to elsewhere. */
export const test = base.extend<{ lab: LabWindow }>({
  lab: async ({ page, context }, use) => {
    const lab = new LabWindow(page);
    const faults: string[] = [];
    const checkAddress = (address: string) => {
      const { protocol, hostname } = new URL(address);
      if (protocol !== 'data:' && hostname !== '127.0.0.1') faults.push(`Request for ${address}`);
    };
    context.on('weberror', (error) => faults.push(error.error().stack ?? error.error().message));
    context.on('request', (request) => checkAddress(request.url()));
    page.on('websocket', (socket) => checkAddress(socket.url()));
    context.on('console', (message) => {
      // The page loads fonts and its worker on demand, which may be after a test has cut it off.
      const cutOff = lab.host.wasStopped && message.text().includes('net::ERR_CONNECTION_');
      if (message.type() === 'error' && !cutOff) faults.push(message.text());
    });
    await context.addInitScript(() => {
      addEventListener('securitypolicyviolation', (event) =>
        console.error(`${event.violatedDirective} blocked ${event.blockedURI}`),
      );
    });

    await use(lab);
    await lab.host.stop();
    expect(faults).toEqual([]);
  },
});
