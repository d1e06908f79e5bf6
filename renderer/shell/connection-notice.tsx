import { type ReactNode, useState } from 'react';
import { type Tab, unsavedTabs } from '../editor/store.ts';
import { useConnection } from '../lab/connection.ts';
import { Button, Notice } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { messages } from './messages.ts';

function UnsavedText({ tab }: { tab: Tab }): ReactNode {
  const [copied, setCopied] = useState(false);
  const copy = (): void =>
    void navigator.clipboard.writeText(tab.file.model.getValue()).then(() => setCopied(true));
  return (
    <Notice
      severity="warning"
      actions={<Button onClick={copy}>{copied ? messages.copied : messages.copyText}</Button>}
    >
      {messages.unsavedText(tab.path)}
    </Notice>
  );
}

/** Covers a window that has no host, and hands over the text that it can no longer save. */
export function ConnectionNotice(): ReactNode {
  const { phase, reason } = useConnection();
  if (phase === 'open' || phase === 'connecting') return null;
  return (
    <Dialog
      title={messages[phase].title}
      footer={
        <Button tone="primary" onClick={() => location.reload()}>
          {messages[phase].action}
        </Button>
      }
    >
      {/* The text takes the focus, or the next key of someone typing would press the button. */}
      <p className="soft" tabIndex={-1} data-autofocus>
        {phase === 'refused' ? reason : messages[phase].message}
      </p>
      {unsavedTabs().map((tab) => (
        <UnsavedText key={tab.path} tab={tab} />
      ))}
    </Dialog>
  );
}
