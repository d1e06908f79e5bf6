/** Small changes to a tree's text, which the editor carries out. */
import type { TextEdit } from '../../protocol/symbols.ts';
import { CodeTree, sourceFile } from './code-tree.ts';
import type { Token } from './tokens.ts';

export function editAt(
  tree: CodeTree,
  path: string,
  { line, column }: Pick<Token, 'line' | 'column'>,
  length: number,
  text: string,
): TextEdit {
  return { path, line, column, length, text, lineText: tree.file(path).lines[line - 1] ?? '' };
}

export function replaceToken(tree: CodeTree, path: string, token: Token, text: string): TextEdit {
  return editAt(tree, path, token, token.text.length, text);
}

/** After line 0 is at the top. */
export function insertAfterLine(
  tree: CodeTree,
  path: string,
  line: number,
  text: string,
): TextEdit {
  if (line === 0) return editAt(tree, path, { line: 1, column: 1 }, 0, `${text}\n`);
  const column = tree.file(path).lines[line - 1].length + 1;
  return editAt(tree, path, { line, column }, 0, `\n${text}`);
}

export function afterEdits(tree: CodeTree, edits: readonly TextEdit[]): CodeTree {
  const files = new Map(tree.files);
  for (const path of new Set(edits.map((edit) => edit.path))) {
    const lines = [...tree.file(path).lines];
    const own = edits.filter((edit) => edit.path === path).sort((a, b) => a.column - b.column);
    for (const { line, column, length, text } of own.reverse()) {
      const old = lines[line - 1];
      lines[line - 1] = old.slice(0, column - 1) + text + old.slice(column - 1 + length);
    }
    files.set(path, sourceFile(path, lines.join('\n')));
  }
  return new CodeTree(tree.root, files);
}

/** Of some items of a file, the last that is under no more `#if` than the others. */
export function lastUnconditional<Item>(
  tree: CodeTree,
  path: string,
  items: readonly Item[],
  lineOf: (item: Item) => number,
): Item | undefined {
  let depth = 0;
  const depths = tree.file(path).lines.map((line) => {
    if (/^\s*#\s*if/.test(line)) depth++;
    return /^\s*#\s*endif/.test(line) ? depth-- : depth;
  });
  const depthOf = (item: Item): number => depths[lineOf(item) - 1];
  const least = items.reduce((min, item) => Math.min(min, depthOf(item)), Infinity);
  return items.findLast((item) => depthOf(item) === least);
}

/** The line on which the statement that holds a token ends. */
export function endOfStatement(tree: CodeTree, path: string, token: Token): number {
  const { tokens } = tree.file(path);
  return (tokens.slice(tokens.indexOf(token)).find(({ text }) => text === ';') ?? token).line;
}
