import {
  always,
  hasWorkbench,
  homeScreen,
  registerCommands,
  titleBarStart,
  useConnection,
} from '../core/index.ts';
import { aboveHandout } from '../handout/handout-panel.tsx';
import {
  chooseAndOpen,
  choosePhase,
  closeWorkspace,
  followCourse,
  startAssignment,
} from './actions.ts';
import { announceNotes, NotesButton } from './notes.tsx';
import { PhaseBar } from './phase-bar.tsx';
import { Welcome } from './welcome.tsx';
import './workspace.css';
import './phases.css';

useConnection.subscribe(({ phase }) => phase === 'open' && announceNotes());
registerCommands({
  newWorkspace: { run: () => startAssignment(), when: always },
  openFolder: { run: () => chooseAndOpen('folder'), when: always },
  openZip: { run: () => chooseAndOpen('zip'), when: always },
  followCourse: { run: followCourse },
  choosePhase: { run: choosePhase },
  closeWorkspace: { run: closeWorkspace, when: hasWorkbench },
});
titleBarStart.add(20, NotesButton);
aboveHandout.add(10, PhaseBar);
homeScreen.add(10, Welcome);
