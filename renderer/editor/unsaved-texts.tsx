import { type ReactNode, useState } from 'react';
import { Button, Notice } from '../core/ui/index.ts';
import { messages } from './messages.ts';
import { type Tab, unsavedTabs } from './store.ts';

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

/** Offers to copy the text that a window with no host can no longer save. */
export function UnsavedTexts(): ReactNode {
  return unsavedTabs().map((tab) => <UnsavedText key={tab.path} tab={tab} />);
}
