import { create } from 'zustand';
import type { Result } from '../../electron/protocol/api.ts';
import type { SearchMatch, SearchQuery } from '../../electron/protocol/workspace.ts';
import { onEvent, request, showErrors, showPanel } from '../core/index.ts';
import { saveAll } from '../editor/store.ts';

export interface SymbolSearch {
  kind: 'definitions' | 'references';
  name: string;
}

interface SearchState {
  query: SearchQuery;
  result: Result<'files.search'> | null;
  /** Set while the result is that of a symbol, and not of the query. */
  symbol: SymbolSearch | null;
}

const NO_SEARCH: SearchState = {
  query: { text: '', matchCase: false, wholeWord: false },
  result: null,
  symbol: null,
};
const TYPING_MS = 150;

export const useSearch = create<SearchState>(() => NO_SEARCH);

let timer: ReturnType<typeof setTimeout> | undefined;

async function search(): Promise<void> {
  const { query, symbol } = useSearch.getState();
  if (symbol) return;
  if (!query.text) return useSearch.setState({ result: null });
  // The host searches the disk.
  await saveAll();
  const result = await request('files.search', query);
  if (useSearch.getState().query === query) useSearch.setState({ result });
}

function searchSoon(): void {
  clearTimeout(timer);
  timer = setTimeout(() => showErrors(search()), TYPING_MS);
}

export function changeQuery(change: Partial<SearchQuery>): void {
  useSearch.setState(({ query }) => ({ query: { ...query, ...change }, symbol: null }));
  searchSoon();
}

export function showMatches(symbol: SymbolSearch, matches: SearchMatch[]): void {
  useSearch.setState(({ query }) => ({
    query: { ...query, text: symbol.name },
    result: { matches, truncated: false },
    symbol,
  }));
  showPanel('search');
}

export function clearSearch(): void {
  useSearch.setState(NO_SEARCH);
}

export function startSearch(): void {
  onEvent('files.changed', searchSoon);
}
