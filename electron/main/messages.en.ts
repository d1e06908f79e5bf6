import { COMMANDS, type CommandName } from '../protocol/commands.ts';

export const english = {
  command: (name: CommandName): string => COMMANDS[name].label,
  menus: {
    file: '&File',
    edit: '&Edit',
    view: '&View',
    // Alt+M enlarges the memory.
    machine: 'M&achine',
    debug: '&Debug',
    window: 'Window',
    help: '&Help',
  },
  /** Electron's own labels for these are English only. */
  roles: {
    about: 'About xv6 Lab',
    hide: 'Hide xv6 Lab',
    hideOthers: 'Hide Others',
    unhide: 'Show All',
    quit: 'Quit',
    undo: 'Undo',
    redo: 'Redo',
    cut: 'Cut',
    copy: 'Copy',
    paste: 'Paste',
    selectAll: 'Select All',
    zoomIn: 'Zoom In',
    zoomOut: 'Zoom Out',
    resetZoom: 'Actual Size',
    togglefullscreen: 'Full Screen',
    minimize: 'Minimize',
    zoom: 'Zoom',
  },
  files: {
    zip: 'Zip',
    recording: 'xv6 Lab recording',
    trace: 'Trace for Perfetto',
    course: 'Course file',
    report: 'Report',
    roster: 'Roster',
  },
  unsaved: { message: 'Some changes are not saved yet.', buttons: ['Stay', 'Close Anyway'] },
  crashed: {
    message: (reason: string) => `The window stopped working (${reason}).`,
    buttons: ['Reload', 'Close'],
  },
  cannotStart: 'xv6 Lab could not start',
  cannotOpen: 'The tree could not be opened',
};
