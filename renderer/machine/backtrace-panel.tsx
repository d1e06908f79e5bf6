import type { ReactNode } from 'react';
import { runCommand } from '../core/index.ts';
import { Badge, Button, EmptyState, Notice, Paragraph, RowList } from '../core/ui/index.ts';
import { formatLocation, openInTree } from '../editor/source-location.tsx';
import { messages } from './messages.ts';
import { useMachine } from './store.ts';

export function BacktracePanel(): ReactNode {
  const crash = useMachine((status) => status.crash);
  if (!crash) {
    return <EmptyState title={messages.noCrash} hint={messages.noCrashHint} />;
  }
  const rows = crash.backtrace.map((call, depth) => ({ ...call, depth, key: String(depth) }));
  return (
    <>
      {crash.isLabLimit ? (
        <Notice severity="warning">
          <Paragraph>{crash.message}</Paragraph>
          <Paragraph>{crash.cause ?? ''}</Paragraph>
        </Notice>
      ) : (
        <Notice
          severity="error"
          actions={
            <Button onClick={() => runCommand('focusFindings')}>{messages.explainCrash}</Button>
          }
        >
          <strong className="code">{crash.message}</strong>{' '}
          <span className="soft">{messages.crashedOn(crash.hart)}</span>
          {crash.cause && <Paragraph>{crash.cause}</Paragraph>}
        </Notice>
      )}
      {rows.length === 0 ? (
        <EmptyState title={messages.noCalls} />
      ) : (
        <RowList
          role="listbox"
          label={messages.calls}
          dir="ltr"
          main
          rows={rows}
          onActivate={({ file, line }) => openInTree({ file, line: line ?? 1 })}
        >
          {(call) => (
            <>
              <span className="code soft call-depth">{call.depth}</span>
              <span className="code clip call-name">
                {call.function ?? messages.unknownFunction}
              </span>
              {call.file && <span className="code clip location">{formatLocation(call)}</span>}
              <span className="push" />
              <span className="code soft">{call.address}</span>
            </>
          )}
        </RowList>
      )}
    </>
  );
}

export function BacktraceBadge(): ReactNode {
  const crashed = useMachine((status) => status.crash !== null);
  return crashed && <Badge tone="error">!</Badge>;
}
