import { FilePlus, Folder, FolderOpen, FolderPlus } from 'lucide-react';
import { type KeyboardEvent, type ReactNode, useMemo } from 'react';
import { EntryKind } from '../../electron/protocol/workspace.ts';
import { useBuild } from '../build/store.ts';
import { isWithin, labelOf, showErrors } from '../core/index.ts';
import {
  ContextMenu,
  DELETE_KEYS,
  EmptyState,
  IconButton,
  matchesAccelerator,
  type MenuEntry,
  RowList,
  SeverityIcon,
} from '../core/ui/index.ts';
import { openFile, useEditor } from '../editor/store.ts';
import { FileIcon } from './file-icon.tsx';
import { messages } from './messages.ts';
import { askToCreate, askToRename } from './path-dialog.tsx';
import { deleteEntry, toggleFolder, undoDelete, useFiles } from './store.ts';
import { type TreeRow, treeRows } from './tree-rows.ts';

/** Leaves the cursor on a neighbour, so that keyboard navigation continues from there. */
async function deleteRow(rows: TreeRow[], row: TreeRow): Promise<void> {
  const at = rows.indexOf(row);
  const neighbour = rows.slice(at).find((each) => !isWithin(each.path, row.path)) ?? rows[at - 1];
  await deleteEntry(row.path);
  useFiles.setState({ cursor: neighbour?.path ?? null });
}

function actionsOn(rows: TreeRow[], row: TreeRow | undefined): MenuEntry[] {
  const item = (label: string, keys: string, work?: () => Promise<void>): MenuEntry => ({
    label,
    keys,
    disabled: !work,
    run: () => showErrors(work?.()),
  });
  const canUndo = useFiles.getState().deletions.length > 0;
  return [
    { label: labelOf('newFile'), run: () => showErrors(askToCreate('file')) },
    { label: messages.newFolderItem, run: () => showErrors(askToCreate('folder')) },
    'separator',
    item(messages.renameItem, 'F2', row && (() => askToRename(row.path))),
    item(messages.deleteItem, DELETE_KEYS, row && (() => deleteRow(rows, row))),
    item(messages.undoDeleteItem, 'CmdOrCtrl+Z', canUndo ? undoDelete : undefined),
  ];
}

export function FilesPanel(): ReactNode {
  const { entries, expanded, cursor } = useFiles();
  const activePath = useEditor((state) => state.active?.path);
  const diagnostics = useBuild((state) => state.report?.diagnostics);
  const rows = useMemo(() => treeRows(entries, expanded), [entries, expanded]);
  if (rows.length === 0) return <EmptyState icon={Folder} title={messages.empty} />;

  const hasErrors = (row: TreeRow): boolean | undefined =>
    !row.expanded &&
    diagnostics?.some((each) => each.severity === 'error' && isWithin(each.file ?? '', row.path));

  const onKey = (event: KeyboardEvent, row: TreeRow | undefined): void => {
    for (const action of actionsOn(rows, row)) {
      if (action === 'separator' || !action.keys) continue;
      if (!matchesAccelerator(action.keys, event)) continue;
      event.preventDefault();
      action.run();
    }
  };

  const rowAtCursor = rows.find((row) => row.key === cursor);
  return (
    <ContextMenu entries={() => actionsOn(rows, rowAtCursor)}>
      <div className="fill">
        <RowList
          role="tree"
          label={messages.tree}
          main
          rows={rows}
          selectedKey={activePath}
          cursor={[cursor, (key) => useFiles.setState({ cursor: key })]}
          onKey={onKey}
          onToggle={(row) => toggleFolder(row.path)}
          onActivate={(row) =>
            row.kind === 'folder' ? toggleFolder(row.path) : showErrors(openFile(row.path))
          }
        >
          {(row) => (
            <>
              {row.kind === 'file' && <FileIcon path={row.path} />}
              {row.expanded === true && <FolderOpen className="file-icon" />}
              {row.expanded === false && <Folder className="file-icon" />}
              <bdi className="clip" dir="ltr" title={row.path}>
                {row.name}
              </bdi>
              {hasErrors(row) && <SeverityIcon severity="error" label={messages.hasErrors} />}
            </>
          )}
        </RowList>
      </div>
    </ContextMenu>
  );
}

export function FilesActions(): ReactNode {
  const create = (kind: EntryKind) => (): void => showErrors(askToCreate(kind));
  return (
    <>
      <IconButton icon={FilePlus} label={messages.newFile} onClick={create('file')} />
      <IconButton icon={FolderPlus} label={messages.newFolder} onClick={create('folder')} />
    </>
  );
}
