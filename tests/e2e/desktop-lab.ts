import { type Browser, chromium, type Page } from '@playwright/test';
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync } from 'node:fs';
import path from 'node:path';
import { ServedLab } from './served-lab.ts';

const QUIT_LIMIT_MS = 30_000;

/** What a test may ask of the page before there is one. Each launch is given it again. */
const SET_UP = ['on', 'addInitScript', 'emulateMedia', 'setViewportSize', 'setDefaultTimeout'];

function debuggingAddress(app: ChildProcess) {
  return new Promise<string>((resolve, reject) => {
    let output = '';
    app.stderr!.on('data', (data) => {
      const address = /DevTools listening on (ws:\S+)\s/.exec((output += data))?.[1];
      if (address) resolve(address);
    });
    app.on('error', reject);
    app.on('close', () => reject(new Error(`The app did not start: ${output}`)));
  });
}

/**
 * An installed desktop app, driven over Chromium's debugging protocol. Playwright's own Electron
 * support needs Node's inspector, which a fuse turns off. Nothing can drive a native dialog that
 * way, so the app is told to use the window's picker.
 */
export class DesktopLab extends ServedLab {
  private readonly command: string[];
  private readonly onWindow: (page: Page) => Promise<void>;
  private readonly setUp: ((page: Page) => unknown)[] = [];
  private browser: Browser | undefined;
  private window: Page | undefined;

  constructor(command: string[], onWindow: (page: Page) => Promise<void>) {
    super();
    this.command = command;
    this.onWindow = onWindow;
  }

  /** A proxy for the window of the latest launch, since a test is handed its page before any. */
  readonly page = new Proxy({} as Page, {
    // Playwright asks `instanceof` of a page that it is handed.
    getPrototypeOf: (empty) => Object.getPrototypeOf(this.window ?? empty),
    get: (_, key: string) => {
      const member = (page: Page | undefined) => page && Reflect.get(page, key);
      // A test looks `goto` up, then starts the lab for its argument.
      const isMethod = typeof member(this.window) === 'function' && key !== 'constructor';
      if (!isMethod && key !== 'goto' && !SET_UP.includes(key)) return member(this.window);
      return (...args: unknown[]) => {
        const call = (page: Page) => member(page).apply(page, args);
        if (SET_UP.includes(key)) this.setUp.push(call);
        return this.window && call(this.window);
      };
    },
  });

  /** Resolves to the window's address. */
  override async start(tree?: string) {
    await this.stop();
    if (process.platform === 'win32') {
      // Chromium will not start with a profile that lacks these.
      for (const name of ['Local', 'Roaming'])
        mkdirSync(path.join(this.home, 'AppData', name), { recursive: true });
    }
    const [program, ...args] = this.command;
    args.push(
      '--remote-debugging-port=0',
      `--user-data-dir=${path.join(this.labHome, 'chromium')}`,
      '--use-mock-keychain',
      // Windows and macOS do not take their language from the environment.
      `--lang=${this.env.LC_ALL?.split('_')[0] ?? 'en'}`,
      ...(tree ? [tree] : []),
    );
    const env = { ...this.environment, XV6LAB_DIALOGS: 'window', ELECTRON_RUN_AS_NODE: undefined };
    this.server = spawn(program, args, { env, stdio: ['ignore', 'ignore', 'pipe'] });
    this.browser = await chromium.connectOverCDP(await debuggingAddress(this.server));
    const [context] = this.browser.contexts();
    const window = context.pages()[0] ?? (await context.waitForEvent('page'));
    // The window is blank at first.
    await window.waitForURL((address) => address.host !== '');
    await this.onWindow(window);
    for (const call of this.setUp) await call(window);
    this.window = window;
    return window.url();
  }

  /** Quits as the menu would, so that the page saves what it holds. */
  override async stop() {
    const { server, browser } = this;
    if (!server || !browser) return super.stop();
    this.browser = undefined;
    if (server.exitCode !== null || server.signalCode !== null) return;
    const ended = once(server, 'exit', { signal: AbortSignal.timeout(QUIT_LIMIT_MS) });
    // Electron quits without an answer.
    void (await browser.newBrowserCDPSession()).send('Browser.close').catch(() => undefined);
    await ended.catch(() => {
      server.kill('SIGKILL');
      throw new Error('The app did not quit.');
    });
  }

  override get wasStopped() {
    return this.server !== undefined && this.browser === undefined;
  }
}
