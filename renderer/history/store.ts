/** What has changed, and the commit that is being written. */
import { create } from 'zustand';
import type { Author, HistoryStatus } from '../../electron/protocol/history.ts';
import { z } from '../../electron/protocol/schema.ts';
import {
  Latest,
  onEvent,
  request,
  settle,
  showErrors,
  storedView,
  throttle,
} from '../core/index.ts';

export type View = 'commits' | 'base' | 'kept';

interface HistoryState {
  status: HistoryStatus | null;
  /** Why there is no status. */
  failure: string | null;
  view: View;
  message: string;
  /** Changed files that the next commit leaves out. */
  excluded: ReadonlySet<string>;
  /** A name and address that are being typed. Null keeps those that git has. */
  author: Author | null;
}

const NO_HISTORY: HistoryState = {
  status: null,
  failure: null,
  view: 'commits',
  message: '',
  excluded: new Set(),
  author: null,
};
/** The host reads the whole tree for a status, and typing saves twice a second. */
const THROTTLE_MS = 400;

export const useHistory = create<HistoryState>(() => NO_HISTORY);

const storedMessage = storedView({ scope: 'workspace', key: 'commit-message' }, 1, z.string());

const statusLoads = new Latest();
const workspaces = new Latest();

export async function loadStatus(): Promise<void> {
  const isLatest = statusLoads.begin();
  const { value: status, failure } = await settle(request('history.status', {}));
  if (isLatest()) useHistory.setState({ status, failure });
}

export const refreshStatus = throttle(loadStatus, THROTTLE_MS);

export function saveMessage(): void {
  storedMessage.save(useHistory.getState().message);
}

/** Follows the open workspace until the returned function is called. */
export function followChanges(): () => void {
  const isLatest = workspaces.begin();
  refreshStatus();
  showErrors(
    storedMessage.load().then((message) => {
      if (isLatest() && message)
        useHistory.setState((now) => ({ message: now.message || message }));
    }),
  );
  const stopListening = onEvent('files.changed', refreshStatus);
  // Git, run in a terminal, changes no source file when it commits.
  window.addEventListener('focus', refreshStatus);
  return () => {
    workspaces.cancel();
    statusLoads.cancel();
    stopListening();
    window.removeEventListener('focus', refreshStatus);
    useHistory.setState(({ view }) => ({ ...NO_HISTORY, view }));
  };
}
