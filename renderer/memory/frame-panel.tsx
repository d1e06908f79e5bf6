import { MousePointerClick, ZoomIn } from 'lucide-react';
import type { ReactNode } from 'react';
import { COUNTER_VERDICTS } from '../../electron/protocol/checks.ts';
import { FrameDetail } from '../../electron/protocol/memory.ts';
import { createSlot, showPanel } from '../core/index.ts';
import { EmptyState, formatHex, IconButton, Prose, RowList } from '../core/ui/index.ts';
import { CounterReading, Flags, frameAddress, isMarkedCow, RoleSwatch } from './frame-labels.tsx';
import { heatmap } from './heatmap.ts';
import { messages } from './messages.ts';
import { selectProcess, useCounters, useSelection } from './store.ts';

/** Buttons beside the selected frame's address. */
export const frameActions = createSlot<{ detail: FrameDetail }>();

export function FramePanel(): ReactNode {
  const detail = useSelection((state) => state.frameDetail);
  const counters = useCounters((state) => state.map);
  if (!detail) {
    return (
      <EmptyState icon={MousePointerClick} title={messages.noFrame} hint={messages.noFrameHint} />
    );
  }
  const { frame, role, use, mappings } = detail;
  const lastOwner = role === 'private' && mappings.some(({ flags }) => isMarkedCow(flags));
  const leaked =
    role === 'kernel' && COUNTER_VERDICTS[counters?.verdicts[frame] ?? 0] === 'tooHigh';
  const rows = mappings.map((each) => ({ ...each, key: `${each.pid}:${each.virtualAddress}` }));
  return (
    <>
      <div className="frame-summary">
        <h3>
          <span className="code">{frameAddress(frame)}</span>
          <span className="frame-role">
            <RoleSwatch role={role} />
            {messages.roles[role]}
          </span>
          <CounterReading frame={frame} />
          <span className="soft clip push">{messages.frameNumber(frame)}</span>
        </h3>
        <frameActions.Items detail={detail} />
        <IconButton
          icon={ZoomIn}
          label={messages.zoomToFrame}
          onClick={() => heatmap.zoomTo(frame)}
        />
        <p className="soft">
          {use && <Prose className="frame-use">{`${use}.`}</Prose>}{' '}
          {leaked ? messages.leaked : lastOwner ? messages.lastOwner : messages.roleHints[role]}
        </p>
      </div>
      {rows.length === 0 ? (
        <p className="table-head">{messages.noMappings}</p>
      ) : (
        <>
          <div className="table-head mapping-columns" aria-hidden>
            <span>{messages.process}</span>
            <span>{messages.virtualAddress}</span>
            <span>{messages.flags}</span>
          </div>
          <RowList
            role="listbox"
            label={messages.mappings}
            className="mapping-columns"
            main
            rows={rows}
            onActivate={({ pid }) => {
              selectProcess(pid);
              showPanel('processes');
            }}
          >
            {({ name, pid, virtualAddress, flags }) => (
              <>
                <bdi className="clip">{messages.processName(name, pid)}</bdi>
                <span className="code">{formatHex(virtualAddress)}</span>
                <Flags flags={flags} />
              </>
            )}
          </RowList>
        </>
      )}
    </>
  );
}
