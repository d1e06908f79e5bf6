/**
 * Windows and macOS find `#include "Types.h"` when the file is `types.h`, and Linux does not. A
 * build corrects such names in its copy of the tree, so that it has one result everywhere.
 */
import path from 'node:path';
import type { Diagnostic } from '../../../protocol/build.ts';
import { isCOrCxx, withoutComments } from './c-text.ts';
import { diagnostic, quoted } from './errors.ts';
import { LIMITS } from './limits.ts';
import { messages } from './messages.ts';

const INCLUDE = /^([ \t]*#[ \t]*include[ \t]*)(["<])([^">\n]{1,200})/gm;
const COMPILER_HEADER = /^(std(arg|def|int|bool|align|noreturn)|limits|float)\.h$/i;
/** Where a tree may keep headers that it includes with angle brackets. */
const INCLUDE_FOLDER = /^$|(^|\/)inc(lude)?s?\/$/i;
const LEADING_DOTS = /^(\.\.?\/)*/;

/** The name as the tree spells it. `namesakes` are its files with that last part, in any case. */
function spelling(name: string, from: string, angled: boolean, namesakes: string[]): string {
  const dots = LEADING_DOTS.exec(name)?.[0] ?? '';
  const rest = name.slice(dots.length);
  // Which folders the Makefile has the compiler search is not known yet, so any folder may be meant.
  const found = namesakes.filter(
    (file) =>
      `/${file}`.toLowerCase().endsWith(`/${rest.toLowerCase()}`) &&
      (!angled || INCLUDE_FOLDER.test(file.slice(0, -rest.length))),
  );
  if (found.some((file) => file.endsWith(rest))) return name;
  const beside = path.posix.join(path.posix.dirname(from), name).toLowerCase();
  const file = found.find((each) => each.toLowerCase() === beside) ?? found.at(0);
  if (file !== undefined) return dots + file.slice(-rest.length);
  return COMPILER_HEADER.test(name) ? name.toLowerCase() : name;
}

/** Changes `files`, and returns a warning for each name that it corrects. */
export function correctIncludes(files: Map<string, Buffer>): Diagnostic[] {
  const keyOf = (name: string): string => path.posix.basename(name).toLowerCase();
  const byName = new Map<string, string[]>();
  for (const name of files.keys()) {
    const namesakes = byName.get(keyOf(name)) ?? [];
    if (namesakes.push(name) === 1) byName.set(keyOf(name), namesakes);
  }
  const warnings: Diagnostic[] = [];
  let comparisonsLeft: number = LIMITS.evaluationWork;
  for (const [file, bytes] of files) {
    if (!isCOrCxx(file) && !file.endsWith('.S')) continue;
    let text = bytes.toString();
    const before = warnings.length;
    for (const { 1: head, 2: quote, 3: typed, index } of withoutComments(text).matchAll(INCLUDE)) {
      const name = typed.replaceAll('\\', '/');
      const namesakes = byName.get(keyOf(name)) ?? [];
      comparisonsLeft -= namesakes.length;
      if (comparisonsLeft < 0 || warnings.length >= LIMITS.diagnostics) break;
      const right = spelling(name, file, quote === '<', namesakes);
      if (right === typed) continue;
      const start = index + head.length + 1;
      text = text.slice(0, start) + right + text.slice(start + typed.length);
      const origin = { file, line: text.slice(0, start).split('\n').length };
      const message = (): string => messages.includeMisspelt(quoted(typed), quoted(right));
      warnings.push(diagnostic('warning', message, origin));
    }
    if (warnings.length > before) files.set(file, Buffer.from(text));
  }
  return warnings;
}
