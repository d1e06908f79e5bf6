import { GitCommitHorizontal } from 'lucide-react';
import type { KeyboardEvent, ReactNode } from 'react';
import {
  type Author,
  MAX_AUTHOR_LENGTH,
  MAX_MESSAGE_LENGTH,
  type RepositoryStatus,
} from '../../electron/protocol/history.ts';
import { Button, toggled, useAsyncAction } from '../core/ui/index.ts';
import { commit } from './actions.ts';
import { FileList } from './file-list.tsx';
import { messages } from './messages.ts';
import { saveMessage, useHistory } from './store.ts';

const NO_AUTHOR: Author = { name: '', email: '' };

function AuthorFields({ author }: { author: Author }): ReactNode {
  const field = (key: keyof Author): ReactNode => (
    <label>
      <span className="soft">{messages[key]}</span>
      <input
        className="field"
        dir={key === 'email' ? 'ltr' : author.name ? 'auto' : undefined}
        spellCheck={false}
        maxLength={MAX_AUTHOR_LENGTH}
        value={author[key]}
        onChange={({ target }) =>
          useHistory.setState({ author: { ...author, [key]: target.value } })
        }
      />
    </label>
  );
  return (
    <div className="commit-author">
      {field('name')}
      {field('email')}
    </div>
  );
}

function IncludeCheckbox({ path }: { path: string }): ReactNode {
  const excluded = useHistory((state) => state.excluded);
  return (
    <input
      type="checkbox"
      aria-label={messages.include(path)}
      checked={!excluded.has(path)}
      onChange={() => useHistory.setState({ excluded: toggled(excluded, path) })}
    />
  );
}

/** The uncommitted files, and the next commit. */
export function CommitForm({ repository }: { repository: RepositoryStatus }): ReactNode {
  const { uncommitted, author: known, refusal } = repository;
  const { message, excluded, author: typed } = useHistory();
  const { busy, failure, perform } = useAsyncAction();
  const selected = uncommitted.filter(({ path }) => !excluded.has(path)).length;
  const onlyLabFiles = uncommitted.length === 0 && repository.labFilesChanged;
  const ready = refusal === null && (selected > 0 || onlyLabFiles) && !busy;
  const asking = typed ?? (known ? null : NO_AUTHOR);

  // An edit made a moment ago may not be listed yet, so the keys work even when the button does not.
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.key !== 'Enter' || !(event.ctrlKey || event.metaKey)) return;
    event.preventDefault();
    if (selected > 0 || uncommitted.length === 0) perform(commit);
  };
  const nothing = !repository.holdsTree ? 'noRepository' : onlyLabFiles ? 'onlyLabFiles' : 'clean';
  return (
    <form
      className="history-section"
      aria-label={messages.nextCommit}
      onKeyDown={onKeyDown}
      onSubmit={(event) => {
        event.preventDefault();
        perform(commit);
      }}
    >
      <h3>{messages.uncommitted}</h3>
      {uncommitted.length === 0 ? (
        <p className="soft">{messages[nothing]}</p>
      ) : (
        <FileList
          title={messages.uncommitted}
          comparison={{ kind: 'uncommitted' }}
          files={uncommitted}
          lead={(path) => <IncludeCheckbox path={path} />}
        />
      )}
      <textarea
        className="field commit-message"
        aria-label={messages.message}
        placeholder={messages.messageHint}
        dir={message ? 'auto' : undefined}
        maxLength={MAX_MESSAGE_LENGTH}
        data-autofocus
        value={message}
        onChange={({ target }) => useHistory.setState({ message: target.value })}
        onBlur={saveMessage}
      />
      {asking && <AuthorFields author={asking} />}
      {failure}
      <div className="history-bar">
        {!known && <span className="soft">{messages.askedOnce}</span>}
        {known && !typed && (
          <span className="soft clip" title={known.email}>
            {messages.committingAs(known.name)}
          </span>
        )}
        {known && (
          <Button
            tone="quiet"
            onClick={() => useHistory.setState({ author: typed ? null : known })}
          >
            {typed ? messages.keepAuthor : messages.changeAuthor}
          </Button>
        )}
        <span className="push" />
        <Button type="submit" tone="primary" icon={GitCommitHorizontal} disabled={!ready}>
          {selected < uncommitted.length && selected > 0
            ? messages.commitSome(selected)
            : messages.commit}
        </Button>
      </div>
    </form>
  );
}
