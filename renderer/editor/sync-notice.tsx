import type { ReactNode } from 'react';
import { showErrors } from '../core/index.ts';
import { Button, Notice } from '../core/ui/index.ts';
import { compareVersions } from './compare-dialog.tsx';
import { messages } from './messages.ts';
import { focusEditor, type Tab } from './store.ts';

/** Says why a file is not saved, and offers ways to resolve it. */
export function SyncNotice({ tab: { file, problem } }: { tab: Tab }): ReactNode {
  const choice = (label: string, work: () => Promise<void>): ReactNode => (
    <Button onClick={() => showErrors(work().then(focusEditor))}>{label}</Button>
  );
  const keepMine = (): Promise<void> => file.sync.keepMine();
  const notice = (message: string, actions: ReactNode): ReactNode => (
    <Notice severity={problem?.kind === 'failed' ? 'error' : 'warning'} actions={actions}>
      {message}
    </Notice>
  );
  switch (problem?.kind) {
    case undefined:
      return null;
    case 'conflict':
      return notice(
        messages.conflict,
        <>
          {choice(messages.compare, () => compareVersions(file, problem.theirs.text))}
          {choice(messages.takeTheirs, () => file.sync.takeTheirs())}
          {choice(messages.keepMine, keepMine)}
        </>,
      );
    case 'deleted':
      return notice(messages.deleted, choice(messages.recreate, keepMine));
    case 'unreadable':
      return notice(messages.unreadable(problem.message), choice(messages.overwrite, keepMine));
    case 'failed':
      return notice(
        messages.failed(problem.message),
        choice(messages.retry, () => file.sync.save()),
      );
  }
}
