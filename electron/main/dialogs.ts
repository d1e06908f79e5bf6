import { BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import { RECORDING_EXTENSION } from '../protocol/debug.ts';
import type { Params } from '../protocol/messages.ts';

const ZIPS = [{ name: 'Zip', extensions: ['zip'] }];
const RECORDINGS = [{ name: 'xv6 Lab recording', extensions: [RECORDING_EXTENSION] }];

export async function pickPath({ kind, title }: Params<'dialog.pick'>): Promise<string | null> {
  const [window] = BrowserWindow.getAllWindows();
  // macOS shows the message, the others the title.
  const words = { title, message: title };
  if (kind === 'newRecording') {
    const defaultPath = `run.${RECORDING_EXTENSION}`;
    const saved = await dialog.showSaveDialog(window, {
      ...words,
      defaultPath,
      filters: RECORDINGS,
    });
    return saved.canceled ? null : saved.filePath;
  }
  const what: OpenDialogOptions =
    kind === 'folder'
      ? { properties: ['openDirectory', 'createDirectory'] }
      : { properties: ['openFile'], filters: kind === 'zip' ? ZIPS : RECORDINGS };
  const { filePaths } = await dialog.showOpenDialog(window, { ...what, ...words });
  return filePaths.at(0) ?? null;
}
