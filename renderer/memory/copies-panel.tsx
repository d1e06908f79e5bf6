import { ArrowRight } from 'lucide-react';
import type { ReactNode } from 'react';
import { isRightToLeft } from '../core/index.ts';
import { Badge, EmptyState, formatHex, RowList } from '../core/ui/index.ts';
import { frameAddress } from './frame-labels.tsx';
import { messages } from './messages.ts';
import { revealFrame, showFrame } from './navigation.ts';
import { type SeenCopy, useMemory, useSelection } from './store.ts';

/** A link to a frame inside a row. The keyboard reaches the same frames with the row's arrow keys. */
export function FrameLink({ frame, title }: { frame: number; title?: string }): ReactNode {
  return (
    <span
      className="code frame-link"
      title={title}
      onClick={(event) => {
        event.stopPropagation();
        showFrame(frame);
      }}
    >
      {frameAddress(frame)}
    </span>
  );
}

/** Keeps a copy marked in the map or, when it already is, lets the newest be marked again. */
function toggleCopy(copy: SeenCopy): void {
  if (useSelection.getState().copy === copy) return useSelection.setState({ copy: null });
  revealFrame(copy.to, copy);
}

export function CopiesPanel(): ReactNode {
  const copies = useMemory((state) => state.copies);
  const selected = useSelection((state) => state.copy);
  if (copies.length === 0) {
    return <EmptyState title={messages.noCopies} hint={messages.noCopiesHint} />;
  }
  return (
    <>
      <div className="table-head copy-columns" aria-hidden>
        <span>{messages.process}</span>
        <span>{messages.virtualAddress}</span>
        <span>{messages.copiedFrom}</span>
        <span />
        <span>{messages.copiedTo}</span>
      </div>
      <RowList
        role="listbox"
        label={messages.latestCopies}
        className="copy-columns"
        main
        rows={copies}
        selectedKey={selected?.key}
        onActivate={toggleCopy}
        onKey={(event, copy) => {
          if (!copy || (event.key !== 'ArrowLeft' && event.key !== 'ArrowRight')) return;
          event.preventDefault();
          showFrame(
            event.key === (isRightToLeft ? 'ArrowRight' : 'ArrowLeft') ? copy.from : copy.to,
          );
        }}
      >
        {({ pid, processName, virtualAddress, from, to }) => (
          <>
            <bdi className="clip">
              {processName ? messages.processName(processName, pid) : messages.pid(pid)}
            </bdi>
            <span className="code">{formatHex(virtualAddress)}</span>
            <FrameLink frame={from} />
            <ArrowRight className="soft" />
            <FrameLink frame={to} />
          </>
        )}
      </RowList>
    </>
  );
}

export function CopiesBadge(): ReactNode {
  const copied = useMemory((state) => state.counters?.copied ?? 0);
  return copied > 0 && <Badge tone="note">{copied}</Badge>;
}
