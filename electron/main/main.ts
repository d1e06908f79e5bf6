/** The desktop app: a window on the same `Lab` that `xv6lab serve` offers to a browser. */
import { app, BrowserWindow, dialog } from 'electron';
import { Lab } from '../host/lab.ts';
import { messageOf } from '../protocol/errors.ts';
import { pickPath } from './dialogs.ts';
import { installMenu } from './menu.ts';
import { acceptPorts } from './ports.ts';
import { registerScheme, serveScheme } from './scheme.ts';
import { lockDown } from './security.ts';
import { createWindow } from './window.ts';

async function start(): Promise<void> {
  await app.whenReady();
  lockDown();
  serveScheme();
  const showMenu = (): void => installMenu((command) => lab.emit('command', command));
  const lab = await Lab.start({ pick: pickPath, languageChanged: showMenu });
  const lastMessages = acceptPorts((channel) => lab.connect(channel));
  showMenu();

  // The page saves its files and its tabs as it closes.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void lastMessages()
      .then(() => lab.close())
      .finally(() => app.exit());
  });
  await createWindow();
}

function showWindow(): void {
  const window = BrowserWindow.getAllWindows().at(0);
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

// These must come before the app is ready. Awaiting `whenReady` up here would never return, as
// Electron becomes ready only once this module has finished.
app.enableSandbox();
registerScheme();

if (app.requestSingleInstanceLock()) {
  app.on('second-instance', showWindow);
  // The lab is its one window, on macOS too.
  app.on('window-all-closed', () => app.quit());
  start().catch((error: unknown) => {
    dialog.showErrorBox('xv6 Lab could not start', messageOf(error));
    app.exit(1);
  });
} else {
  app.quit();
}
