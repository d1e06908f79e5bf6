/** The ways in which Clang and LLD could be made to read a file, and how each is closed. */
import { Unsupported } from '../core/errors.ts';
import { messages } from '../core/messages.ts';

/**
 * `#include`, `#embed` and `__has_include` go through Clang's virtual file system. With this
 * description it holds the given folders and nothing else.
 */
export function fileSystemOverlay(folders: readonly string[]): string {
  return JSON.stringify({
    version: 0,
    'redirecting-with': 'redirect-only',
    'use-external-names': false,
    roots: folders.map((name) => ({ type: 'directory-remap', name, 'external-contents': name })),
  });
}

function spellings(word: string): string[] {
  return [...word].reduce(
    (starts, letter) =>
      [...new Set([letter, letter.toUpperCase()])].flatMap((end) => starts.map((s) => s + end)),
    [''],
  );
}

/** The first two read files, and the others could undo the guard against them. */
const FORBIDDEN_DIRECTIVES = ['incbin', 'include', 'purgem', 'macros_off'];

export const FORBIDDEN_DIRECTIVE = 'xv6lab-forbids:';

/**
 * The assembler opens files by itself, and macros can spell a directive in ways that no search of
 * the text would find. But it looks for a macro before it looks for a directive, so each directive
 * is hidden behind a macro that fails: one for each mix of cases, since directives ignore case.
 */
export const ASSEMBLER_GUARD = FORBIDDEN_DIRECTIVES.flatMap((name) =>
  spellings(name).map(
    (spelling) => `.macro .${spelling} a:vararg\n.error "${FORBIDDEN_DIRECTIVE}${name}"\n.endm\n`,
  ),
).join('');

/** The same, for inline assembly. It must come before anything that the tree can define. */
export const C_GUARD = `__asm__(${JSON.stringify(ASSEMBLER_GUARD)});\n`;

const FILE_COMMAND = /\b(INCLUDE|INPUT|GROUP|AS_NEEDED|SEARCH_DIR|STARTUP|OUTPUT)\b/;

/**
 * A linker script that names no other file. LLD is given this very text, without comments, so it
 * cannot disagree about where a comment ends.
 */
export function checkedScript(text: string, file: string): string {
  const script = text.replace(/\/\*[^]*?(\*\/|$)/g, (comment) => comment.replace(/[^\n]+/g, ' '));
  const command = FILE_COMMAND.exec(script);
  if (!command) return script;
  const line = script.slice(0, command.index).split('\n').length;
  throw new Unsupported(() => messages.followScript(command[0]), { file, line });
}
