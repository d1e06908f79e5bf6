import { LabError } from '../protocol/errors.ts';
import type { Params } from '../protocol/api.ts';
import type { Handlers } from './platform/connection.ts';
import { messages } from './platform/messages.ts';
import { listFolder, typedPath } from './workspace/folders.ts';

/** What only the desktop app can do. */
export interface Desktop {
  /** Without it, the window shows its own picker. */
  readonly pick?: (request: Params<'dialog.pick'>) => Promise<string | null>;
  /** Shows a file in the system's file manager. */
  reveal(path: string): void;
  languageChanged(): void;
}

function noDesktop(): never {
  throw new LabError('unavailable', messages.noDesktop);
}

/** Choosing and showing files, with the desktop's help or without. */
export function pickerHandlers(
  desktop: Desktop | undefined,
): Pick<Handlers, 'dialog.pick' | 'folders.reveal' | 'folders.list'> {
  return {
    'dialog.pick': (request) => desktop?.pick?.(request) ?? noDesktop(),
    'folders.reveal': ({ path }) => (desktop ? desktop.reveal(path) : noDesktop()),
    'folders.list': ({ path, extensions }) => listFolder(typedPath(path ?? '~'), extensions),
  };
}
