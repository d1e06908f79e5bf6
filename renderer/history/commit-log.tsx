import { ChevronDown, ChevronRight, GitBranch, History } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { type Commit, COMMITS_PER_PAGE } from '../../electron/protocol/history.ts';
import { showErrors, useRequest } from '../core/index.ts';
import { Button, formatDateTime, Notice } from '../core/ui/index.ts';
import { restoreAll } from './actions.ts';
import { FileList } from './file-list.tsx';
import { messages } from './messages.ts';

const SHORT_ID = 7;

function CommitDetail(props: { id: string; subject: string; body: string }): ReactNode {
  const { id, subject, body } = props;
  const { value: files, failure } = useRequest('history.files', { commit: id }, null);
  const version = { kind: 'commit', id } as const;
  return (
    <div className="commit-detail">
      {body && <p dir="auto">{body}</p>}
      {failure && <Notice severity="error">{failure}</Notice>}
      {files?.length === 0 && <span className="soft">{messages.noFiles}</span>}
      {files && <FileList title={subject} comparison={version} files={files} />}
      <Button icon={History} onClick={() => showErrors(restoreAll(version))}>
        {messages.restoreAll.commit}
      </Button>
    </div>
  );
}

function CommitRow({ commit, takesFocus }: { commit: Commit; takesFocus: boolean }): ReactNode {
  const { id, message, author, time } = commit;
  const [open, setOpen] = useState(false);
  const [first, ...rest] = message.split('\n');
  const subject = first || messages.noMessage;
  return (
    <li>
      <button
        className="row commit"
        aria-expanded={open}
        autoFocus={takesFocus}
        onClick={() => setOpen(!open)}
      >
        {open ? <ChevronDown /> : <ChevronRight />}
        <span className="commit-text">
          <bdi className={open ? undefined : 'clip'}>{subject}</bdi>
          <span className="soft clip">
            <bdi title={author.email}>{author.name}</bdi> · <bdi>{formatDateTime(time)}</bdi>
          </span>
        </span>
        <span className="code soft">{id.slice(0, SHORT_ID)}</span>
      </button>
      {open && <CommitDetail id={id} subject={subject} body={rest.join('\n').trim()} />}
    </li>
  );
}

/** One page of commits, and the pages after it once they are asked for. */
function Page({ from, skip }: { from: string; skip: number }): ReactNode {
  const [extended, setExtended] = useState(false);
  const { value, failure } = useRequest('history.log', { from, skip }, null);
  return (
    <>
      {value?.commits.map((commit, index) => (
        // The button that asked for this page was removed while it had the focus.
        <CommitRow
          key={commit.id}
          commit={commit}
          takesFocus={skip > 0 && index === 0 && document.activeElement === document.body}
        />
      ))}
      {failure && (
        <li>
          <Notice severity="error">{failure}</Notice>
        </li>
      )}
      {value?.more && extended && <Page from={from} skip={skip + COMMITS_PER_PAGE} />}
      {value?.more && !extended && (
        <li className="older-commits">
          <Button onClick={() => setExtended(true)}>{messages.older}</Button>
        </li>
      )}
    </>
  );
}

export function CommitLog({ head, branch }: { head: string; branch: string | null }): ReactNode {
  return (
    <section className="history-section">
      <div className="history-bar">
        <h3>{messages.history}</h3>
        {branch && <GitBranch className="push soft" />}
        {branch && <bdi className="code soft clip">{branch}</bdi>}
      </div>
      {!branch && <Notice severity="warning">{messages.detached}</Notice>}
      <ul className="commits" aria-label={messages.history}>
        <Page from={head} skip={0} />
      </ul>
    </section>
  );
}
