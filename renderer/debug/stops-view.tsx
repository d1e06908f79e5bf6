import { Eye, Funnel, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { StopOn, Watch } from '../../electron/protocol/debug-data.ts';
import { attempt } from '../core/attempt.ts';
import { request } from '../core/connection.ts';
import { IconButton } from '../core/ui/controls.tsx';
import { Prose } from '../core/ui/prose.tsx';
import { RowList } from '../core/ui/row-list.tsx';
import { placeText } from '../editor/source-location.tsx';
import { showFile } from '../editor/store.ts';
import { askForProcess } from './breakpoint-dialog.tsx';
import {
  limitBreakpoint,
  type LineBreakpoint,
  removeBreakpoint,
  useBreakpoints,
} from './breakpoints.ts';
import { caveatOf, notesOn } from './gutter.ts';
import { messages } from './messages.ts';
import { showSource } from './source.ts';
import { useDebug } from './store.ts';

type StopRow = { key: string } & (
  { breakpoint: LineBreakpoint } | { breakpoint?: undefined; watch: Watch }
);

const CONDITIONS = Object.keys(messages.conditions) as (keyof StopOn)[];

function remove(row: StopRow): void {
  if (row.breakpoint) removeBreakpoint(row.breakpoint);
  else attempt(request('debug.unwatch', { id: row.watch.id }));
}

function show({ breakpoint }: StopRow): void {
  if (breakpoint?.asBuilt) attempt(showSource(breakpoint, false));
  else if (breakpoint) attempt(showFile(breakpoint.file, { place: breakpoint, focus: false }));
}

async function limit(breakpoint: LineBreakpoint): Promise<void> {
  const answer = await askForProcess(breakpoint);
  if (answer) limitBreakpoint(breakpoint, answer.process);
}

function setCondition(condition: keyof StopOn, on: boolean): void {
  useDebug.setState(({ stopOn }) => ({ stopOn: { ...stopOn, [condition]: on } }));
  attempt(request('debug.setStopOn', { [condition]: on }));
}

function BreakpointRow({ breakpoint }: { breakpoint: LineBreakpoint }): ReactNode {
  const caveat = caveatOf(breakpoint);
  return (
    <>
      <span className={caveat?.idle ? 'breakpoint-dot idle' : 'breakpoint-dot'} />
      <span className="code">{placeText(breakpoint)}</span>
      <Prose className="soft clip">{notesOn(breakpoint)}</Prose>
    </>
  );
}

export function StopsView(): ReactNode {
  const { list } = useBreakpoints();
  const stopOn = useDebug((state) => state.stopOn);
  const watches = useDebug((state) => state.watches);
  const [chosenKey, choose] = useState<string | null>(null);
  const rows: StopRow[] = [
    ...list.map((breakpoint) => ({
      key: `${breakpoint.asBuilt} ${placeText(breakpoint)}`,
      breakpoint,
    })),
    ...watches.map((watch) => ({ key: String(watch.id), watch })),
  ];
  const chosen = rows.find(({ key }) => key === chosenKey) ?? rows[0];
  return (
    <>
      {rows.length === 0 ? (
        <p className="empty-state">{messages.noStops}</p>
      ) : (
        <RowList
          role="listbox"
          label={messages.stops}
          className="compact"
          rows={rows}
          selectedKey={chosen?.key}
          cursor={[chosen?.key ?? null, choose]}
          onActivate={show}
          onKey={({ key }, row) => row && (key === 'Delete' || key === 'Backspace') && remove(row)}
        >
          {(row) =>
            row.breakpoint ? (
              <BreakpointRow breakpoint={row.breakpoint} />
            ) : (
              <>
                <Eye className="severity-error" />
                <Prose className="clip">{messages.watching(row.watch.label)}</Prose>
              </>
            )
          }
        </RowList>
      )}
      <div className="panel-tools variable-tools" role="group" aria-label={messages.stopOn}>
        <span className="soft tick">{messages.stopOn}</span>
        {CONDITIONS.map((condition) => (
          <label key={condition} className="tick">
            <input
              type="checkbox"
              checked={stopOn[condition]}
              onChange={(event) => setCondition(condition, event.target.checked)}
            />
            {messages.conditions[condition]}
          </label>
        ))}
        <span className="push" />
        <IconButton
          icon={Funnel}
          label={messages.limit}
          disabled={!chosen?.breakpoint}
          onClick={() => chosen?.breakpoint && attempt(limit(chosen.breakpoint))}
        />
        <IconButton
          icon={Trash2}
          label={messages.remove}
          disabled={!chosen}
          onClick={() => chosen && remove(chosen)}
        />
      </div>
    </>
  );
}
