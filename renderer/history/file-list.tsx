import { Undo2 } from 'lucide-react';
import type { ReactNode } from 'react';
import type { Comparison } from '../../electron/protocol/history.ts';
import { showErrors } from '../core/index.ts';
import { IconButton } from '../core/ui/index.ts';
import { labelKindFor, restore, versionFor } from './actions.ts';
import { showDiff } from './diff-dialog.tsx';
import { FileLabel, type ListedFile } from './file-label.tsx';
import { messages } from './messages.ts';
import { useHistory } from './store.ts';

interface FileListProps {
  /** Names the list, and the dialog that shows its diffs. */
  title: string;
  comparison: Comparison;
  files: readonly ListedFile[];
  /** Shown at the start of a file's row. */
  lead?: (path: string) => ReactNode;
}

/** Files that each open their diff, and can each be restored. */
export function FileList({ title, comparison, files, lead }: FileListProps): ReactNode {
  const repository = useHistory((state) => state.status?.repository);
  if (!repository) return null;
  const version = versionFor(comparison, repository);
  const show = (path: string): void =>
    showErrors(showDiff({ title, comparison, version, files, first: path }));
  return (
    <ul className="changed-files" aria-label={title}>
      {files.map((file) => (
        <li key={file.path} className="row">
          {lead?.(file.path)}
          <button type="button" className="changed-file" onClick={() => show(file.path)}>
            <FileLabel file={file} />
          </button>
          <IconButton
            icon={Undo2}
            label={messages.restoreNamed[labelKindFor(comparison, version)](file.path)}
            onClick={() => showErrors(restore(version, file.path))}
          />
        </li>
      ))}
    </ul>
  );
}
