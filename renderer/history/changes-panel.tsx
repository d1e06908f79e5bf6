import { History } from 'lucide-react';
import { type ReactNode, useEffect } from 'react';
import type { HistoryStatus, Backup } from '../../electron/protocol/history.ts';
import { showErrors, useInExam, useInFront, useWorkspace } from '../core/index.ts';
import { Badge, Button, formatDateTime, Notice, Segments } from '../core/ui/index.ts';
import { changeBase } from '../workspace/actions.ts';
import { restoreAll } from './actions.ts';
import { CommitForm } from './commit-form.tsx';
import { CommitLog } from './commit-log.tsx';
import { FileList } from './file-list.tsx';
import { messages } from './messages.ts';
import { followChanges, refreshStatus, useHistory, type View } from './store.ts';

const tryAgain = <Button onClick={refreshStatus}>{messages.tryAgain}</Button>;

function Commits({ status: { repository } }: { status: HistoryStatus }): ReactNode {
  const { refusal, folder, head, branch } = repository;
  const root = useWorkspace((state) => state.workspace?.root);
  return (
    <>
      {refusal && (
        <Notice severity="warning" actions={tryAgain}>
          {refusal}
        </Notice>
      )}
      {folder && folder !== root && <Notice severity="note">{messages.above(folder)}</Notice>}
      {(folder || !refusal) && <CommitForm repository={repository} />}
      {head && <CommitLog head={head} branch={branch} />}
    </>
  );
}

function SinceBase({ status: { base, sinceBase } }: { status: HistoryStatus }): ReactNode {
  const inExam = useInExam();
  return (
    <section className="history-section">
      <div className="history-bar">
        <p className="soft">{messages.bases[base]}</p>
        {base !== 'course' && !inExam && (
          <Button onClick={() => showErrors(changeBase())}>{messages.changeBase}</Button>
        )}
      </div>
      {sinceBase.length === 0 && <p>{messages.sameAsBase}</p>}
      <FileList title={messages.sinceBase} comparison={{ kind: 'base' }} files={sinceBase} />
    </section>
  );
}

function BackupItem({ backup: { id, time, paths } }: { backup: Backup }): ReactNode {
  const title = messages.backupAt(formatDateTime(time));
  const version = { kind: 'kept', id } as const;
  return (
    <section className="history-section">
      <div className="history-bar">
        <h3>{title}</h3>
        <span className="push" />
        <Button icon={History} onClick={() => showErrors(restoreAll(version))}>
          {messages.restoreAll.kept}
        </Button>
      </div>
      <FileList title={title} comparison={version} files={paths.map((path) => ({ path }))} />
    </section>
  );
}

function Backups({ status: { kept } }: { status: HistoryStatus }): ReactNode {
  return (
    <>
      <p className="history-section soft">{messages.backupsHint}</p>
      {kept.map((backup) => (
        <BackupItem key={backup.id} backup={backup} />
      ))}
    </>
  );
}

const VIEWS = { commits: Commits, base: SinceBase, kept: Backups };

export function ChangesPanel(): ReactNode {
  const status = useHistory((state) => state.status);
  const failure = useHistory((state) => state.failure);
  const view = useHistory((state) => state.view);
  const workspace = useWorkspace((state) => state.workspace);
  const inFront = useInFront('changes');
  useEffect(() => (workspace ? followChanges() : undefined), [workspace]);
  useEffect(() => {
    if (inFront) refreshStatus();
  }, [inFront]);

  if (failure) {
    return (
      <Notice severity="error" actions={tryAgain}>
        {failure}
      </Notice>
    );
  }
  if (!status) return null;
  const Content = VIEWS[view];
  return (
    <>
      <div className="history-views">
        <Segments<View>
          label={messages.show}
          names={{ ...messages.views, base: messages.views.base(status.sinceBase.length) }}
          selected={view}
          onSelect={(selected) => useHistory.setState({ view: selected })}
        />
      </div>
      <div className="history">
        <Content status={status} />
      </div>
    </>
  );
}

export function ChangesBadge(): ReactNode {
  const count = useHistory((state) => state.status?.repository.uncommitted.length ?? 0);
  return count > 0 && <Badge>{count}</Badge>;
}
