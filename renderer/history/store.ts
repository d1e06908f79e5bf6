/** What has changed, and the commit that is being written. */
import { create } from 'zustand';
import { messageOf } from '../../electron/protocol/errors.ts';
import type { Author, HistoryStatus } from '../../electron/protocol/history.ts';
import { z } from '../../electron/protocol/schema.ts';
import { attempt } from '../core/attempt.ts';
import { onEvent, request } from '../core/connection.ts';
import { oneAtATime } from '../core/one-at-a-time.ts';
import { remembered } from '../core/stored-view.ts';

export type View = 'commits' | 'base' | 'kept';

interface HistoryState {
  status: HistoryStatus | null;
  /** Why there is no status. */
  failure: string | null;
  view: View;
  message: string;
  /** Changed files that the next commit leaves out. */
  leftOut: ReadonlySet<string>;
  /** A name and address that are being typed. Null keeps those that git has. */
  author: Author | null;
}

const NOTHING_YET: HistoryState = {
  status: null,
  failure: null,
  view: 'commits',
  message: '',
  leftOut: new Set(),
  author: null,
};
/** The host reads the whole tree for a status, and typing saves twice a second. */
const REST_MS = 400;

export const useHistory = create<HistoryState>(() => NOTHING_YET);

const storedMessage = remembered({ scope: 'workspace', key: 'commit-message' }, 1, z.string());

/** Counts requests, so that a slow answer cannot replace a later one. */
let latest = 0;

export async function loadStatus(): Promise<void> {
  const asked = ++latest;
  const answer = await request('history.status', {}).then(
    (status) => ({ status, failure: null }),
    (error: unknown) => ({ status: null, failure: messageOf(error) }),
  );
  if (asked === latest) useHistory.setState(answer);
}

export const refreshStatus = oneAtATime(loadStatus, REST_MS);

export function rememberMessage(): void {
  storedMessage.save(useHistory.getState().message);
}

/** Follows the open workspace until the returned function is called. */
export function followChanges(): () => void {
  let following = true;
  refreshStatus();
  attempt(
    storedMessage.load().then((message) => {
      if (following && message) useHistory.setState((now) => ({ message: now.message || message }));
    }),
  );
  const stopListening = onEvent('files.changed', refreshStatus);
  // Git, run in a terminal, changes no source file when it commits.
  window.addEventListener('focus', refreshStatus);
  return () => {
    following = false;
    latest++;
    stopListening();
    window.removeEventListener('focus', refreshStatus);
    useHistory.setState(({ view }) => ({ ...NOTHING_YET, view }));
  };
}
