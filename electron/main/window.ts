import { app, BrowserWindow, dialog, nativeTheme, screen } from 'electron';
import { resourcePath } from '../host/platform/locations.ts';
import { errnoOf } from '../host/platform/system-errors.ts';
import { WINDOW_ORIGIN } from './scheme.ts';
import { messages } from './messages.ts';

/** Electron, unlike a browser, would silently refuse to close a page that has unsaved work. */
function confirmUnsavedClose(window: BrowserWindow): void {
  window.webContents.on('will-prevent-unload', (event) => {
    const choice = dialog.showMessageBoxSync(window, {
      type: 'warning',
      ...messages.unsaved,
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
    // A dialog that blocks would stop the host too, with a grading or an exam's clock.
    const answer = dialog.showMessageBox(window, {
      type: 'error',
      message: messages.crashed.message(reason),
      buttons: messages.crashed.buttons,
      defaultId: 0,
      cancelId: 1,
    });
    void answer.then(({ response }) => {
      if (window.isDestroyed()) return;
      if (response === 0) window.reload();
      else window.destroy();
    });
  });
}

/**
 * The menu bar takes the focus when Alt is pressed and let go with no key between. It is not told
 * of a key that the page has used, and so would take Alt+2 for that if Alt were let go first.
 */
function keepFocusAfterAltKeys({ webContents }: BrowserWindow): void {
  let lastPressed = '';
  webContents.on('before-input-event', (_event, { type, key }) => {
    if (type === 'keyDown') lastPressed = key;
    webContents.setIgnoreMenuShortcuts(type === 'keyUp' && key === 'Alt' && lastPressed !== 'Alt');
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
    // It is shown at once: on Wayland a hidden window may never become `ready-to-show`.
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14161a' : '#ffffff',
    webPreferences: {
      preload: resourcePath('dist', 'preload.cjs'),
      devTools: !app.isPackaged,
      contextIsolation: true,
      sandbox: true,
      nodeIntegration: false,
      spellcheck: false,
      // The guest waits for the console to draw, so a covered window would slow it.
      backgroundThrottling: false,
    },
  });
  confirmUnsavedClose(window);
  offerReloadAfterCrash(window);
  keepFocusAfterAltKeys(window);
  let isClosing = false;
  window.once('close', () => (isClosing = true));
  await window.loadURL(`${WINDOW_ORIGIN}/`).catch((error: unknown) => {
    // Closing the window or loading it again cuts this load short, and is no failure to start.
    if (!isClosing && errnoOf(error) !== 'ERR_ABORTED') throw error;
  });
}
