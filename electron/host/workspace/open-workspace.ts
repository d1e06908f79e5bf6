import path from 'node:path';
import type { Workspace } from '../../protocol/workspace.ts';
import type { Emit } from '../platform/connection.ts';
import type { OpenedTree } from './open-tree.ts';
import { TreeFiles } from './tree-files.ts';
import { watchTree } from './watch-tree.ts';

/** The tree that the window is editing. */
export interface OpenWorkspace {
  readonly summary: Workspace;
  readonly files: TreeFiles;
  close(): Promise<void>;
}

export async function openWorkspace(tree: OpenedTree, emit: Emit): Promise<OpenWorkspace> {
  const { root } = tree;
  const files = new TreeFiles(root);
  const stopWatching = await watchTree(root, (change) => emit('files.changed', change));
  return {
    get summary() {
      return { root, name: path.basename(root), notes: tree.notes };
    },
    files,
    async close() {
      await Promise.all([stopWatching(), files.settledRoot()]);
    },
  };
}
