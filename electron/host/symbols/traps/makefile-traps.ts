/** A new file that the Makefile does not build: a program outside `UPROGS`, or code outside `OBJS`. */
import path from 'node:path';
import type { Fix, Problem } from '../../../protocol/symbols.ts';
import { isMakefile } from '../../toolchain/core/sources.ts';
import type { BuildOutline } from '../clang.ts';
import type { CodeTree } from '../code-tree.ts';
import { editAt } from '../edits.ts';
import { messages } from '../messages.ts';
import { sideOf } from '../resolver.ts';
import { problemAt } from './advice.ts';

/** Each item is a folder, as the Makefile spells it, and a name. */
const LISTS = {
  user: { variable: 'UPROGS', item: /(\S*\/)_[\w-]+/g, spell: (name: string) => `_${name}` },
  kernel: { variable: 'OBJS', item: /(\S*\/)[\w-]+\.o/g, spell: (name: string) => `${name}.o` },
};
type List = (typeof LISTS)['user'];

/** Puts a word after the last one of the list's first assignment, on its own line if that is. */
function addToList(tree: CodeTree, { variable, item }: List, word: string): Fix[] {
  for (const [file, { lines }] of tree.files) {
    const start = lines.findIndex((line) => new RegExp(`^\\s*${variable}\\s*[:+?]?=`).test(line));
    if (!isMakefile(file) || start < 0) continue;
    const length = lines.slice(start).findIndex((line) => !line.endsWith('\\')) + 1;
    const list = lines
      .slice(start, length ? start + length : undefined)
      .map((line) => line.replace(/#.*/, ''));
    const at = list.findLastIndex((line) => line.search(item) >= 0);
    const last = [...(list[at] ?? '').matchAll(item)].at(-1);
    if (!last) continue;
    const indent = list[at].slice(0, last.index);
    const gap = /(\s*)\\$/.exec(list[Math.max(0, at - 1)])?.[1] ?? ' ';
    const text = `${indent.trim() === '' ? `${gap}\\\n${indent}` : ' '}${last[1]}${word}`;
    const end = { line: start + at + 1, column: last.index + last[0].length + 1 };
    return [
      {
        title: messages.addToList(word, variable, file),
        edits: [editAt(tree, file, end, 0, text)],
      },
    ];
  }
  return [];
}

export function makefileProblems(tree: CodeTree, build: BuildOutline, file: string): Problem[] {
  const side = sideOf(file);
  const [, name] = /^(?:user|kernel)\/([\w-]+)\.c$/.exec(file) ?? [];
  if (!name || !build.isComplete || build.flags.has(file) || side === 'mkfs') return [];
  const list = LISTS[side];
  const word = list.spell(name);
  // It may be listed for another setting of a variable, or be included in another file.
  const isMentioned = [...tree.files].some(([other, { text, includes }]) =>
    isMakefile(other)
      ? new RegExp(`/${word.replace('.', '\\.')}(?![\\w-])`).test(text.replace(/#.*/g, ''))
      : includes.some((each) => path.posix.basename(each.name) === `${name}.c`),
  );
  const definition = tree
    .file(file)
    .declarations.find(
      (each) =>
        each.defines &&
        each.reach === 'program' &&
        (side === 'kernel' || each.name.text === 'main'),
    );
  if (isMentioned || !definition) return [];
  const message = side === 'user' ? messages.notInUprogs(name) : messages.notInObjs(file);
  return [problemAt(file, definition.name, 'warning', message, addToList(tree, list, word))];
}
