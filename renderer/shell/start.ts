import { messageOf } from '../../electron/protocol/errors.ts';
import { startCounters } from '../audit/counters.ts';
import { startAudit } from '../audit/store.ts';
import { startBuild } from '../build/store.ts';
import { startChecks } from '../checks/store.ts';
import { startConsole } from '../console/terminal.ts';
import { startBreakpoints } from '../debug/breakpoints.ts';
import { startHover } from '../debug/hover.ts';
import { startDebug } from '../debug/store.ts';
import { startMarkers } from '../editor/markers.ts';
import { startEditor } from '../editor/store.ts';
import { startExam } from '../exam/follow-exam.ts';
import { startFiles } from '../files/store.ts';
import { openConnection, useConnection } from '../lab/connection.ts';
import { startTheme, token } from '../lab/theme.ts';
import { startMachine } from '../machine/store.ts';
import { startMemory } from '../memory/store.ts';
import { startSearch } from '../search/store.ts';
import { startTimeline } from '../timeline/store.ts';
import { loadLab } from '../workspace/load.ts';
import { announceNotes } from '../workspace/notes.tsx';
import { startCommands } from './commands.ts';
import { loadLayout } from './layout-store.ts';

/** The editor and the terminal measure their font once, so it must be there before they are. */
function loadFonts(): Promise<unknown> {
  const latinAndPersian = 'a\u0627';
  return Promise.allSettled(
    ['font-ui', 'font-code'].map((name) =>
      document.fonts.load(`1em ${token(name)}`, latinAndPersian),
    ),
  );
}

/** Connects, lets each part subscribe to the host's events, and loads what the host has open. */
export async function start(): Promise<void> {
  startTheme();
  try {
    await Promise.all([openConnection(), loadFonts()]);
    startMachine();
    startBuild();
    startConsole();
    startMemory();
    startEditor();
    startMarkers();
    startFiles();
    startSearch();
    startChecks();
    startAudit();
    startCounters();
    startDebug();
    startBreakpoints();
    startHover();
    startTimeline();
    startExam();
    startCommands();
    await loadLayout();
    await loadLab();
    announceNotes();
    if (useConnection.getState().phase === 'connecting') useConnection.setState({ phase: 'open' });
  } catch (error) {
    if (useConnection.getState().phase !== 'connecting') return;
    useConnection.setState({ phase: 'refused', reason: messageOf(error) });
  }
}
