import type { ReactNode } from 'react';
import { attempt } from '../core/attempt.ts';
import { Button, Notice } from '../core/ui/controls.tsx';
import { compareVersions } from './compare-dialog.tsx';
import { messages } from './messages.ts';
import { focusEditor, type Tab } from './store.ts';

/** Says why a file is not saved, and offers the ways out. */
export function TroubleNotice({ tab: { file, trouble } }: { tab: Tab }): ReactNode {
  const choice = (label: string, work: () => Promise<void>): ReactNode => (
    <Button onClick={() => attempt(work().then(focusEditor))}>{label}</Button>
  );
  const keepMine = (): Promise<void> => file.sync.keepMine();

  switch (trouble?.kind) {
    case undefined:
      return null;
    case 'conflict': {
      const actions = (
        <>
          {choice(messages.compare, () => compareVersions(file, trouble.theirs.text))}
          {choice(messages.takeTheirs, () => file.sync.takeTheirs())}
          {choice(messages.keepMine, keepMine)}
        </>
      );
      return (
        <Notice severity="warning" actions={actions}>
          {messages.conflict}
        </Notice>
      );
    }
    case 'deleted':
      return (
        <Notice severity="warning" actions={choice(messages.recreate, keepMine)}>
          {messages.deleted}
        </Notice>
      );
    case 'unreadable':
      return (
        <Notice severity="warning" actions={choice(messages.overwrite, keepMine)}>
          {messages.unreadable(trouble.message)}
        </Notice>
      );
    case 'failed':
      return (
        <Notice severity="error" actions={choice(messages.retry, () => file.sync.save())}>
          {messages.failed(trouble.message)}
        </Notice>
      );
  }
}
