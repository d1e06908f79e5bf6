import type { ReactNode } from 'react';
import { useConnection } from '../connection.ts';
import { messages } from '../messages.ts';
import { connectionNotice } from '../slots.tsx';
import { Button } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialog.tsx';

/** Covers a window that has no host. */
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
      <connectionNotice.Items />
    </Dialog>
  );
}
