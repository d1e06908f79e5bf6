/** Go to definition, find references and go to symbol. */
import type { ListedSymbol, SymbolQuery } from '../../protocol/symbols.ts';
import type { SearchMatch } from '../../protocol/workspace.ts';
import { searchMatch } from '../workspace/search.ts';
import type { CodeTree } from './code-tree.ts';
import type { Found } from './resolver.ts';
import type { Token } from './tokens.ts';

const MAX_REFERENCES = 2000;
const MAX_SYMBOLS = 20_000;

export interface Use {
  readonly path: string;
  readonly token: Token;
  /** All that it may refer to. */
  readonly meanings: readonly Found[];
}

export function definitionsOf(tree: CodeTree, query: SymbolQuery): SearchMatch[] {
  const include = tree.file(query.path).includes.find(({ line }) => line === query.line);
  if (include) {
    const header = tree.resolver.included(query.path, include.name);
    return header ? [matchAt(tree, header, { line: 1, column: 1, text: '' })] : [];
  }
  return meaningsAt(tree, query).map(({ path, declaration }) =>
    matchAt(tree, path, declaration.name),
  );
}

export function meaningsAt(tree: CodeTree, query: SymbolQuery): Found[] {
  const index = tree.nameAt(query);
  return index < 0 ? [] : tree.resolver.resolve(query.path, index);
}

/** Every name that may refer to one of `targets`, which share a name. */
export function usesOf(tree: CodeTree, targets: readonly Found[]): Use[] {
  const name = targets.at(0)?.declaration.name.text;
  return [...tree.files].flatMap(([path, { tokens }]) =>
    tokens.flatMap((token, at) => {
      const meanings = token.text === name ? tree.resolver.resolve(path, at) : [];
      return meanings.some((each) => targets.includes(each)) ? { path, token, meanings } : [];
    }),
  );
}

export function referencesOf(tree: CodeTree, query: SymbolQuery): SearchMatch[] {
  return usesOf(tree, meaningsAt(tree, query))
    .slice(0, MAX_REFERENCES)
    .map(({ path, token }) => matchAt(tree, path, token));
}

export function listSymbols(tree: CodeTree, file: string | undefined): ListedSymbol[] {
  const symbols = (file === undefined ? [...tree.files.keys()] : [file]).flatMap((path) =>
    tree
      .file(path)
      .declarations.filter(
        ({ block, space, defines }) =>
          !block && (file === undefined ? defines && space !== 'member' : true),
      )
      .map(({ name: { text, line, column }, kind }) => ({ name: text, kind, path, line, column }))
      .sort((a, b) => a.line - b.line),
  );
  return symbols.slice(0, MAX_SYMBOLS);
}

function matchAt(
  tree: CodeTree,
  file: string,
  { line, column, text }: Pick<Token, 'line' | 'column' | 'text'>,
): SearchMatch {
  return searchMatch(file, tree.file(file).lines.at(line - 1) ?? '', line, column, text.length);
}
