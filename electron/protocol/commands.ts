/**
 * What the user can ask of the window. The native menu and the window's own key handling are both
 * made from this table. `keys` is an Electron accelerator; each one leaves Ctrl-P, Ctrl-D, Ctrl-U
 * and Ctrl-H to the guest while the console has the focus.
 */
export const COMMANDS = {
  newWorkspace: { label: 'Start the Assignment…' },
  openFolder: { label: 'Open Folder…', keys: 'CmdOrCtrl+O' },
  openZip: { label: 'Open Zip…' },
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
  enlargeMemory: { label: 'Enlarge or Restore Memory', keys: 'Alt+M' },
  toggleTheme: { label: 'Switch Light and Dark' },
  run: { label: 'Run', keys: 'F5' },
  stop: { label: 'Stop', keys: 'Shift+F5' },
  pause: { label: 'Pause or Resume', keys: 'F6' },
  reset: { label: 'Reset', keys: 'CmdOrCtrl+Shift+F5' },
  shortcuts: { label: 'Keyboard Shortcuts' },
  doctor: { label: 'Check This Computer' },
} as const satisfies Record<string, { label: string; keys?: string }>;

export type CommandName = keyof typeof COMMANDS;
