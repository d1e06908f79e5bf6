import { app, session } from 'electron';
import { WINDOW_ORIGIN } from './scheme.ts';

const CLIPBOARD = ['clipboard-read', 'clipboard-sanitized-write'];

/** For what Chromium fetches by itself, and not for a page: dictionaries, a proxy's script. */
export function disableNetwork(): void {
  app.commandLine.appendSwitch('host-resolver-rules', 'MAP * ~NOTFOUND');
  app.commandLine.appendSwitch('no-proxy-server');
}

/** The window cannot navigate or open windows, and has only the clipboard permission. */
export function lockDown(): void {
  app.on('web-contents-created', (_event, contents) => {
    contents.on('will-frame-navigate', (event) => {
      const isReload = event.isMainFrame && event.url === `${WINDOW_ORIGIN}/`;
      if (!isReload) event.preventDefault();
    });
    contents.on('will-attach-webview', (event) => event.preventDefault());
    contents.setWindowOpenHandler(() => ({ action: 'deny' }));
  });

  const { defaultSession } = session;
  defaultSession.setPermissionCheckHandler((_contents, permission) =>
    CLIPBOARD.includes(permission),
  );
  defaultSession.setPermissionRequestHandler((_contents, permission, answer) =>
    answer(CLIPBOARD.includes(permission)),
  );
  // A session loads the dictionaries of its languages as it is made, before it can be told not to.
  defaultSession.setSpellCheckerLanguages([]);
  defaultSession.setSpellCheckerEnabled(false);
  defaultSession.webRequest.onBeforeRequest(
    { urls: ['http://*/*', 'https://*/*', 'ws://*/*', 'wss://*/*'] },
    (_details, answer) => answer({ cancel: true }),
  );
}
