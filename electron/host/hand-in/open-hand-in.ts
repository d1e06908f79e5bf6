import { type OpenedTree, openForReading, readNamedBase, STARTER } from '../workspace/open-tree.ts';
import type { FileSet } from '../workspace/sources.ts';
import { isReport } from './contents.ts';
import { baseFingerprint, baseNamedIn, includedBase } from '../workspace/hand-in-format.ts';
import { messages } from './messages.ts';

export interface OpenedHandIn extends OpenedTree {
  /** The reports at the top of a zip, which are not part of its tree. */
  readonly reports: FileSet;
}

/** Opens any tree for reading. For a hand-in, also finds its reports and warns of a wrong base. */
export async function openHandIn(source: string, baseName = STARTER): Promise<OpenedHandIn> {
  const { root, notes, zip } = await openForReading(source, baseName);
  if (!zip) return { root, notes, reports: new Map() };
  const named = baseNamedIn(zip.comment);
  const fits =
    !named || includedBase(zip) || named === baseFingerprint((await readNamedBase(baseName)).files);
  return {
    root,
    notes: fits ? notes : [...notes, messages.otherBase],
    reports: new Map([...zip.files].filter(([name]) => isReport(name))),
  };
}
