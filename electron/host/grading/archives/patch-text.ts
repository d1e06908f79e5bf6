/** Reads the text of `git diff`, `git format-patch` and `diff -u`. */
import { stripVTControlCharacters } from 'node:util';
import { parsePatch, type StructuredPatch } from 'diff';
import { LabError, messageOf } from '../../../protocol/errors.ts';
import { decodeText } from '../../platform/text-encoding.ts';
import type { FileSet } from '../../workspace/sources.ts';
import { messages } from './messages.ts';

const MAIL_START = /^(?=From [\da-f]{40,64} Mon Sep 17 00:00:00 2001$)/m;
const GIT_FILE_START = /^(?=diff --git )/m;
const PLAIN_FILE_START = /^--- .+\n\+\+\+ .+\n@@ -\d/m;
/** git's version, which would be read as a removed line. */
const SIGNATURE = /\n-- ?\n\d.*\n*$/;
/** A binary file, a link or a submodule. */
const NOT_TEXT =
  /^(GIT binary patch$|Binary files |(new file mode|new mode|index \S+) 1[26]0000$)/m;

const ORDER = new Intl.Collator('en', { numeric: true });

export interface FilePatch extends StructuredPatch {
  /** Paths as the patch gives them, without git's `a/` and `b/`. Undefined for no file. */
  readonly from: string | undefined;
  readonly to: string | undefined;
  readonly isText: boolean;
}

/** One commit of `git format-patch`, or a whole plain diff. */
export interface Patch {
  readonly name: string;
  /** What comes before the changes: a commit's mail headers and message. */
  readonly header: string;
  readonly files: FilePatch[];
}

/** A patch of CRLF files that was saved on Windows has two CRs on a line. */
function textOf(data: Buffer): string {
  const text = (decodeText(data)?.text ?? '').replaceAll('\r\n', '\n');
  return text.startsWith('\x1b[') ? stripVTControlCharacters(text) : text;
}

const startOfChanges = (text: string): number =>
  text.search(GIT_FILE_START.test(text) ? GIT_FILE_START : PLAIN_FILE_START);

export function isPatch(data: Buffer): boolean {
  return startOfChanges(textOf(data)) >= 0;
}

function pathOf(written: string | undefined): string | undefined {
  if (written === undefined || written === '/dev/null') return undefined;
  // With `diff.mnemonicPrefix`, git uses other letters.
  return written
    .replaceAll('\\', '/')
    .replace(/^[abciwo]\/|^(\.\/)+/, '')
    .normalize();
}

function parseFiles(changes: string): FilePatch[] {
  return changes.split(GIT_FILE_START).flatMap((section) =>
    parsePatch(section).flatMap((file) => {
      const from = file.isCreate ? undefined : pathOf(file.oldFileName);
      const to = file.isDelete ? undefined : pathOf(file.newFileName);
      if (from === undefined && to === undefined && file.hunks.length === 0) return [];
      if ((from ?? to) === undefined) throw new Error(messages.unreadable);
      if (file.hunks.length === 0 && /^--- /m.test(section)) throw new Error(messages.endsEarly);
      return { ...file, from, to, isText: !(file.isGit && NOT_TEXT.test(section)) };
    }),
  );
}

/** In the order of their names, which is the order of a series. A cover letter is left out. */
export function readPatches(files: FileSet): Patch[] {
  const sorted = [...files].sort(([a], [b]) => ORDER.compare(a, b));
  return sorted.flatMap(([name, data]) =>
    textOf(data)
      .split(MAIL_START)
      .flatMap((mail): Patch[] => {
        const start = startOfChanges(mail);
        try {
          if (start < 0 && !MAIL_START.test(mail)) throw new Error(messages.noChanges);
          if (start < 0) return [];
          const changes = mail.slice(start).replace(SIGNATURE, '\n');
          return [{ name, header: mail.slice(0, start), files: parseFiles(changes) }];
        } catch (error) {
          throw new LabError('invalid', messages.damagedPatch(name, messageOf(error)));
        }
      }),
  );
}
