import { messageOf } from '../../../electron/protocol/errors.ts';
import { always, registerCommands, startCommands } from '../commands.ts';
import { openConnection, useConnection } from '../connection.ts';
import { language } from '../language.ts';
import { loadLayout } from '../layout.ts';
import { loadLab, readyToLeave, startFeatures } from '../lifecycle.ts';
import { updateSettings } from '../settings.ts';
import { startTheme, toggleTheme, token } from '../theme.ts';

/** The host outlives the page, so reloading keeps the files, the machine and the checks. */
async function toggleLanguage(): Promise<void> {
  if (!(await readyToLeave())) return;
  await updateSettings({ language: language === 'en' ? 'fa' : 'en' });
  location.reload();
}

registerCommands({
  toggleTheme: { run: toggleTheme, when: always },
  toggleLanguage: { run: toggleLanguage, when: always },
});

/** The editor and the terminal measure their font once, so it must be there before they are. */
function loadFonts(): Promise<unknown> {
  const latinAndPersian = 'a\u0627';
  return Promise.allSettled(
    ['font-ui', 'font-code'].map((name) =>
      document.fonts.load(`1em ${token(name)}`, latinAndPersian),
    ),
  );
}

/** Connects, lets each feature subscribe to the host's events, and loads what the host has open. */
export async function start(): Promise<void> {
  startTheme();
  try {
    await Promise.all([openConnection(), loadFonts()]);
    startFeatures();
    startCommands();
    await loadLayout();
    await loadLab();
    if (useConnection.getState().phase === 'connecting') useConnection.setState({ phase: 'open' });
  } catch (error) {
    if (useConnection.getState().phase !== 'connecting') return;
    useConnection.setState({ phase: 'refused', reason: messageOf(error) });
  }
}
