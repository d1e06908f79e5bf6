import { BrowserWindow, dialog, type OpenDialogOptions } from 'electron';
import type { Params } from '../protocol/messages.ts';

export async function pickPath({ kind, title }: Params<'dialog.pick'>): Promise<string | null> {
  const what: OpenDialogOptions =
    kind === 'folder'
      ? { properties: ['openDirectory', 'createDirectory'] }
      : { properties: ['openFile'], filters: [{ name: 'Zip', extensions: ['zip'] }] };
  // macOS shows the message, the others the title.
  const options = { ...what, title, message: title };
  const { filePaths } = await dialog.showOpenDialog(BrowserWindow.getAllWindows()[0], options);
  return filePaths.at(0) ?? null;
}
