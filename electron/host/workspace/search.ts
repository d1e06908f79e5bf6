import type { SearchMatch, SearchQuery } from '../../protocol/workspace.ts';
import { listSourceFiles } from './sources.ts';
import type { TreeFiles } from './tree-files.ts';

const MAX_MATCHES = 1000;
const PREVIEW_BEFORE = 60;
const PREVIEW_LENGTH = 240;

/** Persian and Arabic keyboards, and Windows-1256, give different characters for these. */
const LOOKALIKES = ['یي', 'کك'];

function patternFor({ text, matchCase, wholeWord }: SearchQuery): RegExp {
  let source = text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&');
  for (const pair of LOOKALIKES) source = source.replace(new RegExp(`[${pair}]`, 'g'), `[${pair}]`);
  if (wholeWord) source = `(?<![\\p{L}\\p{N}_])${source}(?![\\p{L}\\p{N}_])`;
  return new RegExp(source, matchCase ? 'gu' : 'giu');
}

/** `text` is the whole line, of which a long one is cut down to the part around the match. */
export function searchMatch(
  path: string,
  text: string,
  line: number,
  column: number,
  length: number,
): SearchMatch {
  const start = text.length > PREVIEW_LENGTH ? Math.max(0, column - 1 - PREVIEW_BEFORE) : 0;
  const preview = text.slice(start, start + PREVIEW_LENGTH);
  return { path, line, column, length, preview, previewOffset: column - 1 - start };
}

export async function searchFiles(
  files: TreeFiles,
  query: SearchQuery,
): Promise<{ matches: SearchMatch[]; truncated: boolean }> {
  const pattern = patternFor(query);
  const matches: SearchMatch[] = [];
  for (const path of await listSourceFiles(files.root)) {
    // What the editor cannot open is not searched.
    const file = await files.read(path).catch(() => undefined);
    if (!file || file.text.search(pattern) < 0) continue;
    for (const [index, line] of file.text.split('\n').entries()) {
      for (const match of line.matchAll(pattern)) {
        if (matches.length === MAX_MATCHES) return { matches, truncated: true };
        matches.push(searchMatch(path, line, index + 1, match.index + 1, match[0].length));
      }
    }
  }
  return { matches, truncated: false };
}
