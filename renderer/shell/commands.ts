/** What each command does, whether it comes from a key, our menu or the system's. */
import { COMMANDS, type CommandName, NOT_IN_EXAM } from '../../electron/protocol/commands.ts';
import { runChecks } from '../checks/store.ts';
import { isGuestControl } from '../console/keys.ts';
import { terminal } from '../console/terminal.ts';
import { editBreakpoint, toggleBreakpoint } from '../debug/gutter.ts';
import * as moves from '../debug/moves.ts';
import { openRecording, saveRecording } from '../debug/recordings.ts';
import { isPast, useDebug } from '../debug/store.ts';
import { showDoctor } from '../doctor/doctor-dialog.tsx';
import { closeTab, cycleTabs, focusEditor, saveAll, useEditor } from '../editor/store.ts';
import { useExam } from '../exam/store.ts';
import { askToCreate } from '../files/path-dialog.tsx';
import { showQuickOpen } from '../files/quick-open.tsx';
import { showGrading } from '../grading/grading-screen.tsx';
import { handIn } from '../hand-in/hand-in.tsx';
import { attempt } from '../lab/attempt.ts';
import { onEvent } from '../lab/connection.ts';
import { toggleTheme } from '../lab/theme.ts';
import * as machine from '../machine/actions.ts';
import { useMachine } from '../machine/store.ts';
import { focusTimeline } from '../timeline/timeline-view.tsx';
import { matchesAccelerator } from '../ui/accelerators.ts';
import {
  chooseAndOpen,
  closeWorkspace,
  followCourse,
  startAssignment,
} from '../workspace/actions.ts';
import { useWorkspace } from '../workspace/store.ts';
import { focusPanel, toggleEnlarged } from './layout-store.ts';
import { showShortcuts } from './shortcuts-dialog.tsx';
import { toggleLanguage } from './switch-language.ts';

interface Command {
  run: () => unknown;
  /** Without it, the command needs an open workspace and no more. */
  when?: () => boolean;
}

const always = (): boolean => true;
/** A recording has a workbench, with or without a tree. */
const onWorkbench = (): boolean =>
  useWorkspace.getState().workspace !== null || useDebug.getState().origin !== null;

function stepping(kind: 'into' | 'over' | 'out', backwards: boolean): Command {
  return { run: () => moves.step(kind, backwards), when: moves.canStep };
}

const ACTIONS: Record<CommandName, Command> = {
  newWorkspace: { run: startAssignment, when: always },
  openFolder: { run: () => chooseAndOpen('folder'), when: always },
  openZip: { run: () => chooseAndOpen('zip'), when: always },
  followCourse: { run: followCourse },
  closeWorkspace: { run: closeWorkspace, when: onWorkbench },
  newFile: { run: () => askToCreate('file') },
  save: { run: saveAll },
  closeTab: {
    run: () => {
      const { active } = useEditor.getState();
      return active && closeTab(active);
    },
    when: onWorkbench,
  },
  nextTab: { run: () => cycleTabs(1), when: onWorkbench },
  previousTab: { run: () => cycleTabs(-1), when: onWorkbench },
  quickOpen: { run: showQuickOpen },
  searchFiles: { run: () => focusPanel('search') },
  focusFiles: { run: () => focusPanel('files') },
  focusEditor: { run: focusEditor, when: onWorkbench },
  focusConsole: { run: () => focusPanel('console'), when: onWorkbench },
  focusMemory: { run: () => focusPanel('memory'), when: onWorkbench },
  focusProblems: { run: () => focusPanel('problems') },
  focusFindings: { run: () => focusPanel('findings'), when: onWorkbench },
  focusChecks: { run: () => focusPanel('checks') },
  focusDebug: { run: () => focusPanel('debug'), when: onWorkbench },
  focusTimeline: { run: focusTimeline, when: onWorkbench },
  focusHandout: { run: () => focusPanel('handout') },
  focusChanges: { run: () => focusPanel('changes') },
  enlargeMemory: { run: toggleEnlarged, when: onWorkbench },
  toggleTheme: { run: toggleTheme, when: always },
  toggleLanguage: { run: toggleLanguage, when: always },
  run: { run: () => machine.run() },
  stop: { run: machine.stop, when: () => machine.canStop(useMachine.getState()) },
  pause: { run: machine.pauseOrResume, when: () => machine.canPause(useMachine.getState()) },
  reset: { run: machine.reset, when: () => machine.canReset(useMachine.getState()) },
  check: { run: () => runChecks() },
  handIn: { run: handIn },
  grade: { run: showGrading, when: always },
  toggleDebugger: { run: moves.toggleDebugger, when: onWorkbench },
  toggleBreakpoint: { run: () => toggleBreakpoint(), when: onWorkbench },
  editBreakpoint: { run: () => editBreakpoint(), when: onWorkbench },
  stepOver: stepping('over', false),
  stepInto: stepping('into', false),
  stepOut: stepping('out', false),
  stepBack: stepping('over', true),
  stepBackInto: stepping('into', true),
  stepBackOut: stepping('out', true),
  continueBackwards: { run: moves.continueBackwards, when: moves.hasHistory },
  byInstruction: { run: moves.toggleByInstruction, when: onWorkbench },
  goToPresent: { run: moves.goToPresent, when: () => isPast(useDebug.getState()) },
  saveRecording: { run: saveRecording, when: moves.hasHistory },
  openRecording: { run: openRecording, when: always },
  shortcuts: { run: showShortcuts, when: always },
  doctor: { run: showDoctor, when: always },
};

export function isOffered(name: CommandName): boolean {
  const { exam } = useExam.getState();
  return !exam || (name === 'check' ? exam.checks : !NOT_IN_EXAM.includes(name));
}

export function canRun(name: CommandName): boolean {
  const { workspace, opening } = useWorkspace.getState();
  return !opening && isOffered(name) && (ACTIONS[name].when?.() ?? workspace !== null);
}

export function runCommand(name: CommandName): void {
  if (!canRun(name) || document.querySelector('dialog:modal')) return;
  attempt(Promise.resolve(ACTIONS[name].run()));
}

export function keysOf(name: CommandName): string | undefined {
  const command = COMMANDS[name];
  return 'keys' in command ? command.keys : undefined;
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.isComposing) return;
  if (event.target === terminal.textarea && isGuestControl(event)) return;
  const names = Object.keys(COMMANDS) as CommandName[];
  const name = names.find((each) => matchesAccelerator(keysOf(each) ?? '', event));
  if (!name) return;
  // Even a command that cannot run now keeps its key: F5 must never reload the page.
  event.preventDefault();
  event.stopPropagation();
  if (!event.repeat) runCommand(name);
}

export function startCommands(): void {
  onEvent('command', runCommand);
  window.addEventListener('keydown', onKeyDown, { capture: true });
}
