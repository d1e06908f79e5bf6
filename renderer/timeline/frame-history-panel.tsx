import { BookOpen, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { FrameHistoryEntry } from '../../electron/protocol/debug-data.ts';
import { focusPanel, showErrors, useInFront } from '../core/index.ts';
import { EmptyState, IconButton, Prose, RowList } from '../core/ui/index.ts';
import { goTo } from '../debug/actions.ts';
import { FrameWritesMenu } from '../debug/frame-writes.tsx';
import { useDebug } from '../debug/store.ts';
import { formatLocation } from '../editor/source-location.tsx';
import { frameAddress } from '../memory/frame-labels.tsx';
import { messages as memory } from '../memory/messages.ts';
import { useSelection } from '../memory/store.ts';
import { messages } from './messages.ts';
import { ReplayPending, useReplayed } from './replay.tsx';

/** The innermost calls are often helpers, which say little without their callers. */
const CALLS_SHOWN = 3;

function Entries(props: { label: string; entries: FrameHistoryEntry[] }): ReactNode {
  const now = useDebug((state) => state.status?.now ?? 0);
  const rows = props.entries.map((entry, index) => ({ ...entry, key: String(index) }));
  if (rows.length === 0) return <EmptyState title={messages.noHistory} />;
  return (
    <RowList
      role="listbox"
      label={props.label}
      className="compact frame-history"
      main
      rows={rows}
      selectedKey={rows.findLast(({ at }) => at <= now)?.key}
      onActivate={({ at, hart }) => showErrors(goTo(at, hart))}
    >
      {({ kind, at, text, backtrace }) => (
        <>
          <span className={`frame-history-mark ${kind}`} />
          <Prose className={at > now ? 'frame-history-text future' : 'frame-history-text'}>
            {text}
          </Prose>
          <span
            className="code clip push call-location"
            title={backtrace
              .map((call) => `${call.function ?? ''} ${formatLocation(call)}`)
              .join('\n')}
          >
            {backtrace
              .slice(0, CALLS_SHOWN)
              .map((call) => call.function ?? call.address)
              .join(' ‹ ')}
          </span>
        </>
      )}
    </RowList>
  );
}

function FrameHistory({ frame }: { frame: number }): ReactNode {
  const replay = useReplayed('debug.frameHistory', { frame });
  const history = replay.loading ? null : replay.value;
  const detail = useSelection((state) => state.frameDetail);
  const title = messages.historyOf(frameAddress(frame));
  return (
    <>
      <div className="panel-tools frame-history-tools">
        <h3>{title}</h3>
        {detail?.frame === frame && <FrameWritesMenu detail={detail} />}
        <IconButton icon={RefreshCw} label={messages.again} onClick={replay.again} />
      </div>
      {history ? (
        <Entries label={title} entries={history.entries} />
      ) : (
        <ReplayPending {...replay} title={messages.replaying} />
      )}
      {history && history.limits.length > 0 && (
        <p className="table-head frame-history-limits">{history.limits.join(' ')}</p>
      )}
    </>
  );
}

export function FrameHistoryPanel(): ReactNode {
  const frame = useSelection((state) => state.frame);
  if (!useInFront('story')) return null;
  if (frame !== null) return <FrameHistory key={frame} frame={frame} />;
  return <EmptyState icon={BookOpen} title={memory.noFrame} hint={messages.noFrameHint} />;
}

export function FrameHistoryButton(): ReactNode {
  return (
    <IconButton icon={BookOpen} label={messages.showHistory} onClick={() => focusPanel('story')} />
  );
}
