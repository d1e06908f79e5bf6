import path from 'node:path';
import type { SymbolQuery } from '../../protocol/symbols.ts';
import type { SearchMatch } from '../../protocol/workspace.ts';
import { readStamp } from '../platform/file-stamp.ts';
import { searchMatch } from '../workspace/search.ts';
import { listSourceFiles } from '../workspace/sources.ts';
import { refuseIfTooLarge, type TreeFiles } from '../workspace/tree-files.ts';
import { INDEXED_FILE, type Outline, outlineOf } from './outline.ts';
import { Resolver } from './resolver.ts';
import type { Token } from './tokens.ts';

const MAX_REFERENCES = 2000;

interface IndexedFile extends Outline {
  readonly lines: readonly string[];
}

interface Lookup {
  readonly files: ReadonlyMap<string, IndexedFile>;
  readonly resolver: Resolver;
  /** The index of the name under the cursor among its file's tokens, or -1. */
  readonly index: number;
}

/** Go to definition and find references. A file is read again only when it has changed. */
export class SymbolIndex {
  /** By absolute path, for the tree last asked about. */
  private cache = new Map<string, { stamp: string; file: IndexedFile }>();

  async definition(tree: TreeFiles, query: SymbolQuery): Promise<SearchMatch[]> {
    const { files, resolver, index } = await this.lookUp(tree, query);
    const include = files.get(query.path)?.includes.find(({ line }) => line === query.line);
    if (include) {
      const header = resolver.included(query.path, include.name);
      return header ? [matchAt(files, header, { line: 1, column: 1, text: '' })] : [];
    }
    if (index < 0) return [];
    return resolver
      .resolve(query.path, index)
      .map(({ path: file, declaration }) => matchAt(files, file, declaration.name));
  }

  async references(tree: TreeFiles, query: SymbolQuery): Promise<SearchMatch[]> {
    const { files, resolver, index } = await this.lookUp(tree, query);
    if (index < 0) return [];
    const targets = resolver.resolve(query.path, index).map(({ declaration }) => declaration);
    const name = targets.at(0)?.name.text;
    const matches: SearchMatch[] = [];
    for (const [file, { tokens }] of files) {
      for (const [at, token] of tokens.entries()) {
        if (token.text !== name) continue;
        if (!resolver.resolve(file, at).some(({ declaration }) => targets.includes(declaration)))
          continue;
        if (matches.push(matchAt(files, file, token)) === MAX_REFERENCES) return matches;
      }
    }
    return matches;
  }

  private async lookUp(tree: TreeFiles, query: SymbolQuery): Promise<Lookup> {
    const { text, line, column } = query;
    refuseIfTooLarge(query.path, text?.length ?? 0);
    const files = await this.read(tree);
    if (text !== undefined && INDEXED_FILE.test(query.path))
      files.set(query.path, indexFile(query.path, text));
    // A cursor just after a name counts as on it.
    const isUnderCursor = (token: Token): boolean =>
      token.kind === 'name' &&
      token.line === line &&
      column >= token.column &&
      column <= token.column + token.text.length;
    const index = files.get(query.path)?.tokens.findIndex(isUnderCursor) ?? -1;
    return { files, resolver: new Resolver(files), index };
  }

  private async read(tree: TreeFiles): Promise<Map<string, IndexedFile>> {
    const files = new Map<string, IndexedFile>();
    const cache: typeof this.cache = new Map();
    for (const treePath of await listSourceFiles(await tree.settledRoot())) {
      if (!INDEXED_FILE.test(treePath)) continue;
      const absolute = path.join(tree.root, treePath);
      const stamp = await readStamp(absolute);
      let known = this.cache.get(absolute);
      if (known?.stamp !== stamp) {
        // What the editor cannot open is not indexed.
        const read = await tree.read(treePath).catch(() => undefined);
        known = { stamp, file: indexFile(treePath, read?.text ?? '') };
      }
      cache.set(absolute, known);
      files.set(treePath, known.file);
    }
    this.cache = cache;
    return files;
  }
}

function indexFile(treePath: string, source: string): IndexedFile {
  const text = source.replaceAll('\r\n', '\n');
  return { ...outlineOf(treePath, text), lines: text.split('\n') };
}

function matchAt(
  files: Lookup['files'],
  file: string,
  { line, column, text }: Pick<Token, 'line' | 'column' | 'text'>,
): SearchMatch {
  return searchMatch(file, files.get(file)?.lines.at(line - 1) ?? '', line, column, text.length);
}
