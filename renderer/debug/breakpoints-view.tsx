import { Eye, Funnel, Trash2 } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { StopOn, Watch } from '../../electron/protocol/debug-data.ts';
import { request, showErrors } from '../core/index.ts';
import { IconButton, Prose, RowList } from '../core/ui/index.ts';
import { formatLocation } from '../editor/source-location.tsx';
import { showFile } from '../editor/store.ts';
import { askForFilter } from './breakpoint-dialog.tsx';
import {
  type LineBreakpoint,
  removeBreakpoint,
  setBreakpointFilter,
  useBreakpoints,
} from './breakpoints.ts';
import { notesOn, warningOf } from './gutter.ts';
import { messages } from './messages.ts';
import { showSource } from './source.ts';
import { useDebug } from './store.ts';

type BreakpointRowData = { key: string } & (
  { breakpoint: LineBreakpoint } | { breakpoint?: undefined; watch: Watch }
);

const CONDITIONS = Object.keys(messages.conditions) as (keyof StopOn)[];

function remove(row: BreakpointRowData): void {
  if (row.breakpoint) removeBreakpoint(row.breakpoint);
  else showErrors(request('debug.unwatch', { id: row.watch.id }));
}

function show({ breakpoint }: BreakpointRowData): void {
  if (breakpoint?.asBuilt) showErrors(showSource(breakpoint, false));
  else if (breakpoint) showErrors(showFile(breakpoint.file, { at: breakpoint, focus: false }));
}

async function limit(breakpoint: LineBreakpoint): Promise<void> {
  const answer = await askForFilter(breakpoint);
  if (answer) setBreakpointFilter(breakpoint, answer);
}

function setCondition(condition: keyof StopOn, on: boolean): void {
  useDebug.setState(({ stopOn }) => ({ stopOn: { ...stopOn, [condition]: on } }));
  showErrors(request('debug.setStopOn', { [condition]: on }));
}

function BreakpointRow({ breakpoint }: { breakpoint: LineBreakpoint }): ReactNode {
  const warning = warningOf(breakpoint);
  return (
    <>
      <span className={warning?.unverified ? 'breakpoint-dot unverified' : 'breakpoint-dot'} />
      <span className="code">{formatLocation(breakpoint)}</span>
      <Prose className="soft clip">{notesOn(breakpoint)}</Prose>
    </>
  );
}

export function BreakpointsView(): ReactNode {
  const { list } = useBreakpoints();
  const stopOn = useDebug((state) => state.stopOn);
  const watches = useDebug((state) => state.watches);
  const [selectedKey, choose] = useState<string | null>(null);
  const rows: BreakpointRowData[] = [
    ...list.map((breakpoint) => ({
      key: `${breakpoint.asBuilt} ${formatLocation(breakpoint)}`,
      breakpoint,
    })),
    ...watches.map((watch) => ({ key: String(watch.id), watch })),
  ];
  const selected = rows.find(({ key }) => key === selectedKey) ?? rows[0];
  return (
    <>
      {rows.length === 0 ? (
        <p className="empty-state">{messages.noBreakpoints}</p>
      ) : (
        <RowList
          role="listbox"
          label={messages.breakpointsTitle}
          className="compact"
          rows={rows}
          selectedKey={selected?.key}
          cursor={[selected?.key ?? null, choose]}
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
          disabled={!selected?.breakpoint}
          onClick={() => selected?.breakpoint && showErrors(limit(selected.breakpoint))}
        />
        <IconButton
          icon={Trash2}
          label={messages.remove}
          disabled={!selected}
          onClick={() => selected && remove(selected)}
        />
      </div>
    </>
  );
}
