import { app, BrowserWindow, dialog, type FileFilter, type OpenDialogOptions } from 'electron';
import path from 'node:path';
import { RECORDING_EXTENSION } from '../protocol/debug.ts';
import { ROSTER_EXTENSIONS } from '../protocol/grading.ts';
import { REPORT_EXTENSIONS } from '../protocol/hand-in.ts';
import { TRACE_EXTENSION } from '../protocol/processor.ts';
import type { Params } from '../protocol/api.ts';
import { messages } from './messages.ts';

const EXTENSIONS = {
  zip: ['zip'],
  recording: [RECORDING_EXTENSION],
  trace: [TRACE_EXTENSION],
  course: ['json'],
  report: [...REPORT_EXTENSIONS],
  roster: ROSTER_EXTENSIONS,
};

/** By default, Electron starts every dialog in Downloads. */
let lastFolder: string | undefined;

function filters(kind: keyof typeof EXTENSIONS): FileFilter[] {
  return [{ name: messages.files[kind], extensions: EXTENSIONS[kind] }];
}

async function showDialog({ kind, title }: Params<'dialog.pick'>): Promise<string | undefined> {
  const [window] = BrowserWindow.getAllWindows();
  const folder = lastFolder ?? app.getPath('home');
  // macOS shows the message, the others the title.
  const caption = { title, message: title };
  if (kind === 'newRecording' || kind === 'newTrace') {
    const type = kind === 'newTrace' ? 'trace' : 'recording';
    const saved = await dialog.showSaveDialog(window, {
      ...caption,
      defaultPath: path.join(folder, `run.${EXTENSIONS[type][0]}`),
      filters: filters(type),
      properties: ['createDirectory', 'showOverwriteConfirmation'],
    });
    return saved.canceled ? undefined : saved.filePath;
  }
  const what: OpenDialogOptions =
    kind === 'folder'
      ? { properties: ['openDirectory', 'createDirectory'] }
      : { properties: ['openFile'], filters: filters(kind) };
  const opened = await dialog.showOpenDialog(window, { ...what, ...caption, defaultPath: folder });
  return opened.filePaths.at(0);
}

export async function pickPath(request: Params<'dialog.pick'>): Promise<string | null> {
  const chosen = await showDialog(request);
  if (chosen) lastFolder = path.dirname(chosen);
  return chosen ?? null;
}
