/** Go to definition and find references. They read the sources, and need no build or machine. */
import { count, treePath, z } from './schema.ts';
import { SearchMatch } from './workspace.ts';

export const SymbolQuery = z.object({
  path: treePath,
  /** Lines and columns count from 1. */
  line: count.min(1),
  column: count.min(1),
  /** The editor's text of that file, if it may not be saved yet. */
  text: z.string().optional(),
});
export type SymbolQuery = z.infer<typeof SymbolQuery>;

export const SYMBOL_REQUESTS = {
  /** Usually one location; none for a keyword or an unknown name. On an `#include`, the file. */
  'symbols.definition': { params: SymbolQuery, result: z.array(SearchMatch) },
  /** With the definition and declarations, in order of path and line. At most 2,000. */
  'symbols.references': { params: SymbolQuery, result: z.array(SearchMatch) },
} as const;
