/** The desktop app: a window on the same `Lab` that `xv6lab serve` offers to a browser. */
import { app, BrowserWindow, dialog, shell } from 'electron';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { Lab } from '../host/lab.ts';
import { setLanguage, setSystemLocale } from '../host/platform/language.ts';
import { messageOf } from '../protocol/errors.ts';
import { pickPath } from './dialogs.ts';
import { installMenu } from './menu.ts';
import { acceptPorts } from './ports.ts';
import { registerScheme, serveScheme } from './scheme.ts';
import { completeSearchPath } from './search-path.ts';
import { disableNetwork, lockDown } from './security.ts';
import { createWindow } from './window.ts';
import { messages } from './messages.ts';

/** Windows uses this to match a window with the installer's shortcuts. */
const APP_ID = 'local.xv6lab.desktop';

/** A folder or a zip may be named when the app is started, by a Linux launcher as a URL. */
async function openNamedTree(lab: Lab): Promise<void> {
  // Unpackaged, the first argument is the app itself.
  const named = process.argv.slice(1).filter((argument) => !argument.startsWith('-'));
  const tree = named.at(app.isPackaged ? 0 : 1);
  if (tree === undefined) return;
  try {
    await lab.open(tree.startsWith('file://') ? fileURLToPath(tree) : path.resolve(tree));
  } catch (error) {
    dialog.showErrorBox(messages.cannotOpen, messageOf(error));
  }
}

async function start(): Promise<void> {
  await app.whenReady();
  const preferred = app.getPreferredSystemLanguages().at(0) ?? app.getLocale();
  setSystemLocale(app.commandLine.getSwitchValue('lang') || preferred);
  // For an error that comes before the settings are read.
  setLanguage('system');
  completeSearchPath();
  lockDown();
  serveScheme();
  const showMenu = (): void => installMenu((command) => lab.emit('command', command), lab.inExam);
  const lab = await Lab.start({
    pick: process.env.XV6LAB_DIALOGS === 'window' ? undefined : pickPath,
    reveal: (file) => shell.showItemInFolder(file),
    languageChanged: showMenu,
  });
  const lastMessages = acceptPorts((channel) => lab.connect(channel));
  showMenu();

  // The page saves its files and its tabs as it closes.
  app.once('will-quit', (event) => {
    event.preventDefault();
    void lastMessages()
      .then(() => lab.close())
      .finally(() => app.exit());
  });
  await openNamedTree(lab);
  await createWindow();
}

function showWindow(): void {
  const window = BrowserWindow.getAllWindows().at(0);
  if (window?.isMinimized()) window.restore();
  window?.focus();
}

// These must come before the app is ready. Awaiting `whenReady` up here would never return, as
// Electron becomes ready only once this module has finished.
registerScheme();
disableNetwork();
if (process.platform === 'win32' && app.isPackaged) app.setAppUserModelId(APP_ID);
// An AppImage passes this switch where the system allows no sandbox. Chromium has acted on it by
// now, and `enableSandbox` would take it back from the later processes only.
if (!app.commandLine.hasSwitch('no-sandbox')) app.enableSandbox();

if (app.requestSingleInstanceLock()) {
  app.on('second-instance', showWindow);
  // The lab is its one window, on macOS too.
  app.on('window-all-closed', () => app.quit());
  start().catch((error: unknown) => {
    dialog.showErrorBox(messages.cannotStart, messageOf(error));
    app.exit(1);
  });
} else {
  app.quit();
}
