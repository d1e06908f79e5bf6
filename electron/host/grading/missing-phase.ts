/** Recognises a build that may have failed only because the pair's earlier work is not in the base. */
import path from 'node:path';
import type { Diagnostic } from '../../protocol/build.ts';
import { messages as toolchain } from '../toolchain/core/messages.ts';
import { changesBetween } from '../workspace/changes.ts';
import type { FileSet } from '../workspace/sources.ts';

/** How Clang and the linker say that a name is not declared, or is declared otherwise. */
const UNKNOWN_NAME =
  /no member named|undeclared|unknown type name|incomplete|undefined (reference|symbol)|implicit declaration|conflicting types|too (many|few) arguments|does not refer to any field/;

function isMissingFile(message: string, links: readonly string[]): boolean {
  const header = /^'(.+)' file not found/.exec(message)?.[1];
  if (header !== undefined) {
    const isLinked = links.some(
      (link) => path.posix.basename(link) === path.posix.basename(header),
    );
    return !isLinked && !path.win32.isAbsolute(header);
  }
  return [toolchain.noRule, toolchain.usesMissing].some((say) =>
    say('\0')
      .split('\0')
      .every((part) => message.includes(part)),
  );
}

/**
 * The first error, if each file's first error is about something that is missing, or is in a file
 * that was not handed in. A misspelt name looks the same, so a person must decide.
 */
export function errorFromMissingPhase(
  diagnostics: readonly Diagnostic[],
  { tree, base, links = [] }: { tree: FileSet; base: FileSet; links?: readonly string[] },
): Diagnostic | undefined {
  const errors = diagnostics.filter(({ severity }) => severity === 'error');
  const firsts = errors.filter((error) => errors.find(({ file }) => file === error.file) === error);
  const changed = new Set(changesBetween(base, tree).map((change) => change.path));
  const fits = ({ message, file }: Diagnostic): boolean =>
    UNKNOWN_NAME.test(message) ||
    isMissingFile(message, links) ||
    (file !== null &&
      /\.[ch]$/.test(file) &&
      !changed.has(file) &&
      !message.startsWith('expected'));
  return firsts.every(fits) ? firsts[0] : undefined;
}
