/** The report, as a file of the tree. Monaco cannot lay out Persian prose, and a text area can. */
import { type ReactNode, useEffect, useState } from 'react';
import { messageOf } from '../../electron/protocol/errors.ts';
import type { TextFile } from '../../electron/protocol/workspace.ts';
import { hasCode, onEvent, request, showErrors } from '../core/index.ts';
import { Button, Notice } from '../core/ui/index.ts';
import { type Disk, FileSync, type SyncProblem } from '../editor/file-sync.ts';
import { messages } from './messages.ts';

const EMPTY_FILE: TextFile = { text: '', revision: '', encoding: 'UTF-8', lineEnds: 'LF' };

let open: FileSync | undefined;

/** Rejects unless what was typed is on the disk. */
export async function saveReport(): Promise<void> {
  const sync = open;
  await sync?.save();
  if (sync?.status.dirty && sync.status.problem) throw new Error(describe(sync.status.problem));
}

function describe(problem: SyncProblem): string {
  return 'message' in problem ? problem.message : messages.reportChanged;
}

/** The file is created by the first save. */
function diskFor(path: string): Disk {
  return {
    read: () =>
      request('files.read', { path }).catch((error: unknown) => {
        if (hasCode(error, 'not-found')) return EMPTY_FILE;
        throw error;
      }),
    write: (text, revision) => request('files.write', { path, text, revision: revision || null }),
  };
}

interface Editing {
  sync: FileSync;
  type(text: string): void;
}

export function ReportField({ path, hidden }: { path: string; hidden: boolean }): ReactNode {
  const [text, setText] = useState('');
  const [editing, setEditing] = useState<Editing>();
  const [problem, setProblem] = useState<SyncProblem | null>(null);

  useEffect(() => {
    const disk = diskFor(path);
    let latest = '';
    const replaceText = (fresh: string): void => setText((latest = fresh));
    const loading = disk.read().then((file) => {
      replaceText(file.text);
      const buffer = { getText: () => latest, replaceText };
      const sync = (open = new FileSync(file, disk, buffer, () => setProblem(sync.status.problem)));
      setEditing({ sync, type: (fresh) => (replaceText(fresh), sync.edited()) });
      return sync;
    });
    loading.catch((error: unknown) =>
      setProblem({ kind: 'unreadable', message: messageOf(error) }),
    );
    const save = (): void => showErrors(open?.save());
    const stopListening = onEvent('files.changed', () => showErrors(open?.diskChanged()));
    window.addEventListener('beforeunload', save);
    return () => {
      stopListening();
      window.removeEventListener('beforeunload', save);
      const leave = (sync: FileSync): void => {
        if (open === sync) open = undefined;
        sync.dispose();
      };
      loading.then(leave, () => undefined);
    };
  }, [path]);

  return (
    <>
      <textarea
        className="field report-text"
        aria-label={messages.reportText}
        placeholder={messages.reportPrompt}
        hidden={hidden}
        disabled={!editing}
        value={text}
        onChange={(event) => editing?.type(event.target.value)}
      />
      {problem && (
        <Notice
          severity="error"
          actions={
            problem.kind === 'conflict' && (
              <>
                <Button onClick={() => showErrors(editing?.sync.takeTheirs())}>
                  {messages.takeFile}
                </Button>
                <Button onClick={() => showErrors(editing?.sync.keepMine())}>
                  {messages.keepText}
                </Button>
              </>
            )
          }
        >
          {describe(problem)}
        </Notice>
      )}
    </>
  );
}
