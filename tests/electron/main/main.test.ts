import { EventEmitter } from 'node:events';
import { pathToFileURL } from 'node:url';
import { afterEach, expect, onTestFinished, test, vi } from 'vitest';
import { APP_ID } from '../../../build/package/configuration.js';
import { examPolicy } from '../../support/courses.ts';
import { scratchFolder, scratchTree } from '../../support/scratch.ts';

// Electron itself is replaced here, around the real host: this tests what we ask of it, and when.
const calls = (...names: string[]) => Object.fromEntries(names.map((name) => [name, vi.fn()]));
const emitter = (members: object) => Object.assign(new EventEmitter(), members);

function standIn(lang: string, load: (window) => Promise<void>) {
  const window = emitter({
    ...calls('reload', 'destroy', 'isDestroyed'),
    loadURL: vi.fn(() => load(window)),
    webContents: emitter(calls('setIgnoreMenuShortcuts')),
  });
  const app = emitter({
    ...calls('enableSandbox', 'setAppUserModelId', 'quit', 'exit'),
    isPackaged: true,
    commandLine: { ...calls('hasSwitch', 'appendSwitch'), getSwitchValue: () => lang },
    whenReady: vi.fn(async () => undefined),
    requestSingleInstanceLock: () => true,
    getPreferredSystemLanguages: () => ['en-US'],
  });
  const defaultSession = {
    ...calls('setPermissionCheckHandler', 'setPermissionRequestHandler'),
    ...calls('setSpellCheckerEnabled', 'setSpellCheckerLanguages'),
    webRequest: calls('onBeforeRequest'),
  };
  return {
    window,
    app,
    session: { defaultSession },
    BrowserWindow: vi.fn(function () {
      return window;
    }),
    dialog: { ...calls('showErrorBox'), showMessageBox: async () => ({ response: 0 }) },
    ipcMain: new EventEmitter(),
    Menu: calls('buildFromTemplate', 'setApplicationMenu'),
    protocol: calls('registerSchemesAsPrivileged', 'handle'),
    screen: { getPrimaryDisplay: () => ({ workAreaSize: { width: 1366, height: 768 } }) },
    nativeTheme: {},
  };
}

async function launch({ args = [], lang = '', load = vi.fn(async () => undefined) } = {}) {
  const electron = standIn(lang, load);
  const { app, window } = electron;
  vi.resetModules();
  vi.doMock('electron', () => electron);
  vi.stubEnv('XV6LAB_HOME', scratchFolder());
  vi.spyOn(process, 'argv', 'get').mockReturnValue(['xv6lab-desktop', '--a-switch', ...args]);
  const { Lab } = await import('../../../electron/host/lab.ts');
  const open = vi.spyOn(Lab.prototype, 'open');
  await import('../../../electron/main/main.ts');
  await vi.waitFor(() => expect(window.loadURL).toHaveBeenCalled(), 60_000);
  await new Promise(setImmediate);
  onTestFinished(async () => {
    app.emit('will-quit', { preventDefault() {} });
    await vi.waitFor(() => expect(app.exit).toHaveBeenCalledWith(), 60_000);
  });
  return { ...electron, open };
}

afterEach(() => {
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
});

test('the window is shown at once, on the tree and in the language that were named', async () => {
  const tree = scratchTree('starter', 'تمرین 3');
  const { app, BrowserWindow, Menu, dialog, open } = await launch({
    args: [pathToFileURL(tree).href],
    lang: 'fa',
  });
  expect(open.mock.calls).toEqual([[tree]]);
  expect(dialog.showErrorBox).not.toHaveBeenCalled();
  expect(BrowserWindow.mock.lastCall[0].show).toBeUndefined();
  expect(Menu.buildFromTemplate.mock.lastCall[0].at(-1).label).toBe('راهنما');
  expect(app.commandLine.appendSwitch).toHaveBeenCalledBefore(app.whenReady);
});

test("started from the Finder, the app also looks in Homebrew's folders", async () => {
  vi.stubEnv('PATH', '/usr/bin:/usr/local/bin');
  vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  await launch();
  expect(process.env.PATH).toMatch(/^\/usr\/bin:\/usr\/local\/bin:\/opt\/homebrew\/bin:/);
});

test('an exam opens no tree that was named', async () => {
  vi.stubEnv('XV6LAB_POLICY', (await examPolicy()).file);
  const { dialog, open } = await launch({ args: [scratchTree('solution')] });
  await expect(open.mock.results[0].value).rejects.toThrow(/during an exam/);
  expect(dialog.showErrorBox.mock.lastCall[1]).toContain('exam');
});

test.each([
  ['a reload', 'ERR_ABORTED', false, false],
  ['closing', 'ERR_FAILED', true, false],
  ['a fault', 'ERR_FAILED', false, true],
])('a first load that ends in %s is judged by its cause', async (_, code, closes, fails) => {
  const { app, dialog } = await launch({
    async load(window) {
      if (closes) window.emit('close');
      throw Object.assign(new Error(code), { code });
    },
  });
  expect(dialog.showErrorBox).toHaveBeenCalledTimes(Number(fails));
  expect(app.exit.mock.calls).toEqual(fails ? [[1]] : []);
});

test('a page that dies is loaded again, and only a lone Alt reaches the menu bar', async () => {
  const { window } = await launch();
  const { webContents } = window;
  webContents.emit('render-process-gone', {}, { reason: 'crashed' });
  await vi.waitFor(() => expect(window.reload).toHaveBeenCalled());

  const isKeptFromMenu = (...keys: string[]) => {
    for (const key of keys) webContents.emit('before-input-event', {}, { type: 'keyDown', key });
    webContents.emit('before-input-event', {}, { type: 'keyUp', key: 'Alt' });
    return webContents.setIgnoreMenuShortcuts.mock.lastCall[0];
  };
  expect([isKeptFromMenu('Alt', '2'), isKeptFromMenu('Alt')]).toEqual([true, false]);
});

test("on Windows the app goes by the installer's name for it", async () => {
  vi.spyOn(process, 'platform', 'get').mockReturnValue('win32');
  expect((await launch()).app.setAppUserModelId).toHaveBeenCalledWith(APP_ID);
});

test("under Electron a user's *.asar is an ordinary file", async () => {
  vi.spyOn(process, 'versions', 'get').mockReturnValue({ ...process.versions, electron: '45' });
  onTestFinished(() => void delete process.noAsar);
  vi.resetModules();
  await import('../../../electron/host/platform/locations.ts');
  expect(process.noAsar).toBe(true);
});
