import type { ReactNode } from 'react';
import type { Stop } from '../../electron/protocol/debug-data.ts';
import { useInFront, useRequest } from '../core/index.ts';
import { EmptyState, formatList, RowList, Segments } from '../core/ui/index.ts';
import { formatLocation, shortLocation } from '../editor/source-location.tsx';
import { BreakpointsView } from './breakpoints-view.tsx';
import { BytesView } from './bytes-view.tsx';
import { CodeListing, RegistersView } from './hardware-views.tsx';
import { messages } from './messages.ts';
import { type DebugView, selectScope, useDebug } from './store.ts';
import { VariablesView } from './variables-view.tsx';

function CallStack({ stop }: { stop: Stop }): ReactNode {
  const harts = useDebug((state) => state.status?.harts) ?? [];
  const { hart, frame } = useDebug((state) => state.scope);
  const stack = useRequest('debug.stack', { hart }, stop);
  const rows = (stack.value ?? []).map((call, depth) => ({ ...call, depth, key: String(depth) }));
  const choose = (key: string): void => {
    const call = rows[Number(key)];
    if (call) selectScope({ hart, frame: call.depth }, call);
  };
  return (
    <div className="fill stack-pane">
      <div className="panel-tools">
        <select
          className="field"
          aria-label={messages.hart}
          title={harts[hart] && messages.hartName(harts[hart])}
          value={hart}
          onChange={(event) => {
            const selected = harts[event.target.selectedIndex];
            if (selected) selectScope({ hart: selected.hart, frame: 0 }, selected.location);
          }}
        >
          {harts.map((each) => (
            <option key={each.hart} value={each.hart}>
              {messages.hartName(each)}
            </option>
          ))}
        </select>
      </div>
      {stack.failure && <EmptyState title={stack.failure} />}
      <RowList
        role="listbox"
        label={messages.stack}
        className="compact call-stack"
        dir="ltr"
        main
        rows={rows}
        selectedKey={String(frame)}
        cursor={[String(frame), choose]}
      >
        {(call) => {
          const notes = [
            formatLocation(call),
            call.program && messages.inProgram(call.program),
            call.inlined && messages.inlined,
          ];
          return (
            <>
              <span
                className={call.program ? 'code user-code' : 'code'}
                title={formatList([call.function, ...notes])}
              >
                {call.function ?? call.address}
              </span>
              <bdi className="push call-location">{shortLocation(call)}</bdi>
            </>
          );
        }}
      </RowList>
    </div>
  );
}

function SelectedView({ view, stop }: { view: DebugView; stop: Stop | null }): ReactNode {
  if (!stop || view === 'breakpoints') return <BreakpointsView />;
  if (view === 'registers') return <RegistersView stop={stop} />;
  if (view === 'code') return <CodeListing stop={stop} />;
  if (view === 'memory') return <BytesView stop={stop} />;
  return <VariablesView key={view} group={view} stop={stop} />;
}

export function DebugPanel(): ReactNode {
  // Each stop is a new object, so whatever depends on it is read again after a move.
  const stop = useDebug((state) => state.status?.stop ?? null);
  const moving = useDebug((state) => state.status?.moving);
  const view = useDebug((state) => state.view);
  if (!useInFront('debug')) return null;
  return (
    <div className="list-and-detail debug-panel">
      {stop ? (
        <CallStack stop={stop} />
      ) : (
        <EmptyState
          title={moving ? messages.busy[moving] : messages.noMachine}
          hint={messages.howToStop}
        />
      )}
      <div className="fill">
        <div className="panel-tools">
          {stop ? (
            <Segments
              label={messages.view}
              names={messages.views}
              selected={view}
              onSelect={(selected) => useDebug.setState({ view: selected })}
            />
          ) : (
            <strong className="breakpoints-title">{messages.breakpointsTitle}</strong>
          )}
        </div>
        <SelectedView view={view} stop={stop} />
      </div>
    </div>
  );
}
