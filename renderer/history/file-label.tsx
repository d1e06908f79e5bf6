import type { ReactNode } from 'react';
import type { FileChange } from '../../electron/protocol/workspace.ts';
import { FileIcon } from '../files/file-icon.tsx';
import { messages } from './messages.ts';

export type ListedFile = Pick<FileChange, 'path'> & Partial<FileChange>;

export function FileLabel({ file: { path, kind } }: { file: ListedFile }): ReactNode {
  return (
    <>
      <FileIcon path={path} />
      <span className="code clip" title={path}>
        {path}
      </span>{' '}
      {kind && <span className={`change-kind push ${kind}`}>{messages.kinds[kind]}</span>}
    </>
  );
}
