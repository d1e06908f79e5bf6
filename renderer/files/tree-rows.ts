import type { TreeEntry } from '../../electron/protocol/workspace.ts';
import { folderOf, nameOf } from '../core/index.ts';
import type { Row } from '../core/ui/index.ts';

export type TreeRow = TreeEntry & Row;

const byName = new Intl.Collator('en', { numeric: true });

/** The visible rows: folders before files, and a folder's entries only while it is expanded. */
export function treeRows(entries: readonly TreeEntry[], expanded: ReadonlySet<string>): TreeRow[] {
  const children = new Map<string, TreeEntry[]>();
  for (const entry of entries) {
    const siblings = children.get(folderOf(entry.path)) ?? [];
    siblings.push(entry);
    children.set(folderOf(entry.path), siblings);
  }
  const rowsIn = (folder: string, level: number): TreeRow[] =>
    (children.get(folder) ?? [])
      .toSorted((a, b) =>
        a.kind === b.kind ? byName.compare(a.path, b.path) : a.kind === 'folder' ? -1 : 1,
      )
      .flatMap((entry) => {
        const row = { ...entry, key: entry.path, name: nameOf(entry.path), level };
        if (entry.kind === 'file') return [row];
        const open = expanded.has(entry.path);
        return [{ ...row, expanded: open }, ...(open ? rowsIn(entry.path, level + 1) : [])];
      });
  return rowsIn('', 1);
}
