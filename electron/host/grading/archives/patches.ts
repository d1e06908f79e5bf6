/** Applies a submission's patches to a base. Code is changed exactly as they say, or not at all. */
import path from 'node:path';
import { applyPatch, type StructuredPatchHunk } from 'diff';
import { LabError } from '../../../protocol/errors.ts';
import { decodeText, encodeText, PLAIN_FORMAT } from '../../platform/text-encoding.ts';
import { messages as workspace } from '../../workspace/messages.ts';
import { isCode } from '../../workspace/overlay.ts';
import { type FileSet, isSource, MAX_FILES, MAX_UNPACKED_BYTES } from '../../workspace/sources.ts';
import { messages } from './messages.ts';
import { type FilePatch, readPatches } from './patch-text.ts';

export { isPatch } from './patch-text.ts';

/** What comes before the longest ending of `file` that is one of `known`. */
function prefixOf(file: string, known: { has(name: string): boolean }): string | undefined {
  const starts = [0, ...[...file.matchAll(/\//g)].map(({ index }) => index + 1)];
  const start = starts.find((at) => known.has(file.slice(at)));
  return start === undefined ? undefined : file.slice(0, start);
}

/** The folder that the tree has in the patches' paths, such as `os/xv6-riscv/`. */
function treeFolder(base: FileSet, patches: FilePatch[]): string {
  const code = patches.flatMap(({ from, to }) => to ?? from ?? []).filter(isCode);
  const folders = new Set([...base.keys()].map((name) => path.posix.dirname(name)));
  // A file in a folder of the base says more than a Makefile does, which any folder may have.
  const byFolder = code.flatMap((name) =>
    name.includes('/') ? (prefixOf(path.posix.dirname(name), folders) ?? []) : [],
  );
  const byFile = code.flatMap((name) => prefixOf(name, base) ?? []);
  const found = [...new Set(byFolder.length > 0 ? byFolder : byFile)];
  if (found.length > 1)
    throw new LabError('invalid', messages.severalTrees(found.map((folder) => folder || './')));
  return found.at(0) ?? '';
}

/** An editor or a mail program may have trimmed the patch's lines. */
function withHunks(text: string, patch: FilePatch, hunks: StructuredPatchHunk[]): string | false {
  // Lines that are added with no context would fit any base.
  if (text !== '' && hunks.some(({ oldLines }) => oldLines === 0)) return false;
  return applyPatch(
    text,
    { ...patch, hunks },
    {
      compareLine: (_, line: string | undefined, __, wanted) =>
        line?.trimEnd() === wanted.trimEnd(),
    },
  );
}

/** The file after the patch, or why it cannot be applied. */
function patched(
  old: Buffer | undefined,
  patch: FilePatch,
  name: string,
  file: string,
): Buffer | string {
  const { hunks } = patch;
  if (!patch.isText) return messages.notText(name, file);
  // `diff -N` gives a new file an old name too.
  const isNew = patch.from === undefined || (!patch.isGit && hunks[0].oldLines === 0);
  if (!old && !isNew) return messages.notInBase(name, file);
  if (old && hunks.length === 0) return old;
  const { text, format } = (old && decodeText(old)) ?? { text: '', format: PLAIN_FORMAT };
  const result = withHunks(text, patch, hunks);
  if (result !== false) return encodeText(result, format).bytes;
  const misfit = hunks.find((hunk) => withHunks(text, patch, [hunk]) === false) ?? hunks[0];
  return messages.doesNotFit(name, file, misfit.oldStart);
}

/** Returns the whole tree. A file that is not code is left as it was if its patch does not fit. */
export function applyPatches(base: FileSet, given: FileSet): { files: FileSet; notes: string[] } {
  const patches = readPatches(given);
  const folder = treeFolder(
    base,
    patches.flatMap(({ files }) => files),
  );
  const files: FileSet = new Map(base);
  const notes = [messages.applied([...new Set(patches.map(({ name }) => name))])];
  const outside = new Set<string>();
  let written = 0;
  for (const { name, files: changes } of patches) {
    const inTree = (file: string | undefined): string | undefined => {
      if (!file?.startsWith(folder)) return undefined;
      const treePath = file.slice(folder.length);
      if (!/^[a-z]:|\0|(^|\/)\.{0,2}(\/|$)/i.test(treePath)) return treePath;
      const { entryRefused, entryErrors } = workspace;
      throw new LabError('invalid', entryRefused(name, JSON.stringify(file), entryErrors.outside));
    };
    // In one commit, a file may be both changed and copied.
    const before: FileSet = new Map(files);
    for (const patch of changes) {
      const [oldName, target] = [inTree(patch.from), inTree(patch.to)];
      const file = target ?? oldName;
      if (file === undefined) outside.add(patch.to ?? patch.from ?? '');
      if (file === undefined || !isSource(file)) continue;
      if (oldName !== undefined && (target === undefined || patch.isRename)) files.delete(oldName);
      if (target === undefined) continue;

      const isMoved = patch.isRename || patch.isCopy;
      const old = isMoved ? before.get(oldName ?? '') : files.get(target);
      const result = patched(patch.from === undefined ? undefined : old, patch, name, target);
      if (typeof result !== 'string') files.set(target, result);
      else if (isCode(target)) throw new LabError('invalid', result);
      else notes.push(result);
      if (files.size > MAX_FILES)
        throw new LabError('too-large', messages.tooManyFiles(name, MAX_FILES));
      if ((written += result.length) > MAX_UNPACKED_BYTES)
        throw new LabError('too-large', workspace.unpacksTooLarge(name, MAX_UNPACKED_BYTES >> 20));
    }
  }
  if (outside.size > 0) notes.push(messages.outsideTree([...outside]));
  return { files, notes };
}
