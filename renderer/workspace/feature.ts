import {
  always,
  hasWorkbench,
  homeScreen,
  registerCommands,
  titleBarStart,
  useConnection,
} from '../core/index.ts';
import { chooseAndOpen, closeWorkspace, followCourse, startAssignment } from './actions.ts';
import { announceNotes, NotesButton } from './notes.tsx';
import { Welcome } from './welcome.tsx';
import './workspace.css';

useConnection.subscribe(({ phase }) => phase === 'open' && announceNotes());
registerCommands({
  newWorkspace: { run: startAssignment, when: always },
  openFolder: { run: () => chooseAndOpen('folder'), when: always },
  openZip: { run: () => chooseAndOpen('zip'), when: always },
  followCourse: { run: followCourse },
  closeWorkspace: { run: closeWorkspace, when: hasWorkbench },
});
titleBarStart.add(20, NotesButton);
homeScreen.add(10, Welcome);
