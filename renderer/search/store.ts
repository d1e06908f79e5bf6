import { create } from 'zustand';
import type { Result } from '../../electron/protocol/messages.ts';
import type { SearchQuery } from '../../electron/protocol/workspace.ts';
import { saveAll } from '../editor/store.ts';
import { attempt } from '../lab/attempt.ts';
import { onEvent, request } from '../lab/connection.ts';

interface SearchState {
  query: SearchQuery;
  result: Result<'files.search'> | null;
}

const NO_SEARCH: SearchState = {
  query: { text: '', matchCase: false, wholeWord: false },
  result: null,
};
const TYPING_MS = 150;

export const useSearch = create<SearchState>(() => NO_SEARCH);

let timer: ReturnType<typeof setTimeout> | undefined;

async function search(): Promise<void> {
  const { query } = useSearch.getState();
  if (!query.text) return useSearch.setState({ result: null });
  // The host searches the disk.
  await saveAll();
  const result = await request('files.search', query);
  if (useSearch.getState().query === query) useSearch.setState({ result });
}

function searchSoon(): void {
  clearTimeout(timer);
  timer = setTimeout(() => attempt(search()), TYPING_MS);
}

export function changeQuery(change: Partial<SearchQuery>): void {
  useSearch.setState(({ query }) => ({ query: { ...query, ...change } }));
  searchSoon();
}

export function clearSearch(): void {
  useSearch.setState(NO_SEARCH);
}

export function startSearch(): void {
  onEvent('files.changed', searchSoon);
}
