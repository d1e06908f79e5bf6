import { messageOf } from '../../electron/protocol/errors.ts';
import { useConnection } from './connection.ts';
import { showToast } from './ui/toasts.tsx';

/** Lets `work` run in the background, and shows its error, if any, in a toast. */
export function showErrors(work: Promise<unknown> | undefined): void {
  work?.catch((error: unknown) => {
    // A lost connection has a screen of its own.
    if (useConnection.getState().phase !== 'open') return;
    showToast({ tone: 'error', message: messageOf(error) });
  });
}
