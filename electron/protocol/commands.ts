/**
 * What the user can ask of the window. The native menu and the window's own key handling are both
 * made from this table. `keys` is an Electron accelerator; each one leaves Ctrl-P, Ctrl-D, Ctrl-U
 * and Ctrl-H to the guest while the console has the focus. Of two commands on one key, the first
 * that can run is chosen.
 */
export const COMMANDS = {
  newWorkspace: { label: 'Start the Assignment…' },
  openFolder: { label: 'Open Folder…', keys: 'CmdOrCtrl+O' },
  openZip: { label: 'Open Zip…' },
  followCourse: { label: 'Use a Course File…' },
  closeWorkspace: { label: 'Close Folder' },
  newFile: { label: 'New File…' },
  save: { label: 'Save', keys: 'CmdOrCtrl+S' },
  closeTab: { label: 'Close Tab', keys: 'Alt+W' },
  nextTab: { label: 'Next Tab', keys: 'Alt+PageDown' },
  previousTab: { label: 'Previous Tab', keys: 'Alt+PageUp' },
  quickOpen: { label: 'Go to File…', keys: 'CmdOrCtrl+P' },
  searchFiles: { label: 'Search in Files', keys: 'CmdOrCtrl+Shift+F' },
  focusFiles: { label: 'Files', keys: 'Alt+1' },
  focusEditor: { label: 'Editor', keys: 'Alt+2' },
  focusConsole: { label: 'Console', keys: 'Alt+3' },
  focusMemory: { label: 'Memory', keys: 'Alt+4' },
  focusProblems: { label: 'Problems', keys: 'Alt+5' },
  focusFindings: { label: 'Findings', keys: 'Alt+6' },
  focusChecks: { label: 'Checks', keys: 'Alt+7' },
  focusDebug: { label: 'Call Stack and Variables', keys: 'Alt+8' },
  focusTimeline: { label: 'Timeline', keys: 'Alt+9' },
  focusHandout: { label: 'Handout', keys: 'F1' },
  focusChanges: { label: 'Changes and History', keys: 'CmdOrCtrl+Shift+G' },
  enlargeMemory: { label: 'Maximise or Restore the Memory Map', keys: 'Alt+M' },
  toggleTheme: { label: 'Toggle Light/Dark Theme' },
  toggleLanguage: { label: 'فارسی' },
  continue: { label: 'Continue', keys: 'F5' },
  run: { label: 'Run', keys: 'F5' },
  restart: { label: 'Build and Run Again', keys: 'CmdOrCtrl+F5' },
  stop: { label: 'Stop', keys: 'Shift+F5' },
  pause: { label: 'Pause or Resume', keys: 'F6' },
  reset: { label: 'Reboot', keys: 'CmdOrCtrl+Shift+F5' },
  check: { label: 'Run the Checks', keys: 'F7' },
  handIn: { label: 'Hand In…' },
  grade: { label: 'Grade Submissions…' },
  toggleDebugger: { label: 'Show or Hide the Debugger', keys: 'CmdOrCtrl+Shift+D' },
  toggleBreakpoint: { label: 'Toggle Breakpoint', keys: 'F9' },
  editBreakpoint: { label: 'Conditional Breakpoint…', keys: 'Shift+F9' },
  stepOver: { label: 'Step Over', keys: 'F10' },
  stepInto: { label: 'Step Into', keys: 'F11' },
  stepOut: { label: 'Step Out', keys: 'Shift+F11' },
  stepBack: { label: 'Step Back', keys: 'CmdOrCtrl+F10' },
  stepBackInto: { label: 'Reverse Step Into', keys: 'CmdOrCtrl+F11' },
  stepBackOut: { label: 'Reverse Step Out', keys: 'CmdOrCtrl+Shift+F11' },
  continueBackwards: { label: 'Reverse Continue', keys: 'CmdOrCtrl+F6' },
  byInstruction: { label: 'Step by Instruction', keys: 'Alt+I' },
  goToPresent: { label: 'Return to the Present', keys: 'Shift+F6' },
  saveRecording: { label: 'Save Recording…' },
  openRecording: { label: 'Open Recording…' },
  shortcuts: { label: 'Keyboard Shortcuts' },
  doctor: { label: 'Check This Computer' },
} as const satisfies Record<string, { label: string; keys?: string }>;

export type CommandName = keyof typeof COMMANDS;

/** The host refuses these during an exam, as they lead to other folders. */
export const NOT_IN_EXAM: CommandName[] = [
  'newWorkspace',
  'openFolder',
  'openZip',
  'followCourse',
  'closeWorkspace',
  'openRecording',
  'saveRecording',
  'grade',
  'doctor',
];
