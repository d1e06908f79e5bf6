/** Resolves a handout's link in a tree that may be laid out differently. */
import path from 'node:path';
import type { CodeLocation } from '../../protocol/handout.ts';
import { INDEXED_FILE, outlineOf } from '../symbols/outline.ts';
import { listSourceFiles } from '../workspace/sources.ts';
import type { TreeFiles } from '../workspace/tree-files.ts';

type Definition = CodeLocation['definition'];

const { basename, dirname } = path.posix;

/** Finds a Makefile's variable or target. */
function assignmentIn(text: string, name: string): Definition {
  const line = text
    .split('\n')
    .findIndex((each) => each.startsWith(name) && /^\s*([+?]?=|:)/.test(each.slice(name.length)));
  return line < 0 ? null : { line: line + 1, column: 1, length: name.length };
}

function declarationIn(file: string, text: string, name: string): Definition {
  const found = outlineOf(file, text).declarations.find(
    (each) =>
      each.name.text === name && each.defines && each.reach !== 'block' && each.space !== 'member',
  );
  return found ? { line: found.name.line, column: found.name.column, length: name.length } : null;
}

async function definitionIn(tree: TreeFiles, file: string, names: string[]): Promise<Definition> {
  // A file that the editor cannot open is treated as empty.
  const { text } = await tree.read(file).catch(() => ({ text: '' }));
  for (const name of names.filter((each) => text.includes(each))) {
    const found = INDEXED_FILE.test(file)
      ? declarationIn(file, text, name)
      : assignmentIn(text, name);
    if (found) return found;
  }
  return null;
}

/** Tries the file itself, sources in its folder, files with the same name, then other sources. */
export async function locate(
  tree: TreeFiles,
  wanted: string,
  names: string[],
): Promise<CodeLocation | null> {
  const all = await listSourceFiles(await tree.settledRoot());
  const exact = all.filter((file) => file === wanted);
  const sameName = all.filter(
    (file) => basename(file).toLowerCase() === basename(wanted).toLowerCase(),
  );
  // The kernel and the programs use the same names, such as printf, for different things.
  const isProgram = (file: string): boolean => file.startsWith('user/');
  const sources = all.filter(
    (file) =>
      INDEXED_FILE.test(wanted) && INDEXED_FILE.test(file) && isProgram(file) === isProgram(wanted),
  );
  const siblings = sources.filter((file) => dirname(file) === dirname(wanted));
  const moved = INDEXED_FILE.test(wanted)
    ? sameName.filter((file) => sources.includes(file))
    : sameName;

  if (names.length > 0) {
    for (const file of new Set([...exact, ...siblings, ...moved, ...sources])) {
      const definition = await definitionIn(tree, file, names);
      if (definition) return { path: file, definition };
    }
  }
  const file = exact.at(0) ?? moved.at(0);
  return file === undefined ? null : { path: file, definition: null };
}
