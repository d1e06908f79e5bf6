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
        const start = line.length > PREVIEW_LENGTH ? Math.max(0, match.index - PREVIEW_BEFORE) : 0;
        matches.push({
          path,
          line: index + 1,
          column: match.index + 1,
          length: match[0].length,
          preview: line.slice(start, start + PREVIEW_LENGTH),
          previewOffset: match.index - start,
        });
      }
    }
  }
  return { matches, truncated: false };
}
