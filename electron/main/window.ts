import { app, BrowserWindow, dialog, nativeTheme, screen } from 'electron';
import path from 'node:path';
import { WINDOW_ORIGIN } from './scheme.ts';
import { words } from './words.ts';

/** Electron, unlike a browser, would silently refuse to close a page that has unsaved work. */
function confirmUnsavedClose(window: BrowserWindow): void {
  window.webContents.on('will-prevent-unload', (event) => {
    const choice = dialog.showMessageBoxSync(window, {
      type: 'warning',
      ...words.unsaved,
      defaultId: 0,
      cancelId: 0,
    });
    if (choice === 1) event.preventDefault();
  });
}

/** The host outlives a page that dies, so loading it again finds the workspace and the machine. */
function offerReloadAfterCrash(window: BrowserWindow): void {
  window.webContents.on('render-process-gone', (_event, { reason }) => {
    if (reason === 'clean-exit') return;
    const choice = dialog.showMessageBoxSync(window, {
      type: 'error',
      message: words.crashed.message(reason),
      buttons: words.crashed.buttons,
      defaultId: 0,
      cancelId: 1,
    });
    if (choice === 0) window.reload();
    else window.destroy();
  });
}

export async function createWindow(): Promise<void> {
  const { width, height } = screen.getPrimaryDisplay().workAreaSize;
  const window = new BrowserWindow({
    title: 'xv6 Lab',
    width: Math.min(width, 1600),
    height: Math.min(height, 1000),
    minWidth: 960,
    minHeight: 600,
    show: false,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14161a' : '#ffffff',
    webPreferences: {
      preload: path.join(app.getAppPath(), 'dist', 'preload.cjs'),
      devTools: !app.isPackaged,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      // The guest waits for the console to draw, so a covered window would slow it.
      backgroundThrottling: false,
    },
  });
  window.once('ready-to-show', () => window.show());
  confirmUnsavedClose(window);
  offerReloadAfterCrash(window);
  await window.loadURL(`${WINDOW_ORIGIN}/`);
}
