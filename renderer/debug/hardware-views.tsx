/** A hart's registers, and the instructions around a stack frame. */
import { type ReactNode, useEffect, useRef } from 'react';
import type { Register, Stop } from '../../electron/protocol/debug-data.ts';
import { direction, showErrors, useRequest } from '../core/index.ts';
import { EmptyState, Prose, RowList } from '../core/ui/index.ts';
import { shortLocation } from '../editor/source-location.tsx';
import { messages } from './messages.ts';
import { showSource } from './source.ts';
import { useDebug } from './store.ts';

function RegisterTable(props: { title: string; registers: Register[] }): ReactNode {
  return (
    <table className="code registers">
      <caption>{props.title}</caption>
      <tbody>
        {props.registers.map(({ name, value, note }) => (
          <tr key={name}>
            <th scope="row" className="variable-name">
              {name}
            </th>
            <td>{value}</td>
            <td className="soft">{note && <Prose>{note}</Prose>}</td>
          </tr>
        ))}
      </tbody>
    </table>
  );
}

export function RegistersView({ stop }: { stop: Stop }): ReactNode {
  const hart = useDebug((state) => state.scope.hart);
  const { value, failure } = useRequest('debug.registers', { hart }, stop);
  if (!value) return failure && <EmptyState title={failure} />;
  return (
    <section className="readout" dir="ltr" aria-label={messages.views.registers} tabIndex={0}>
      <RegisterTable title={messages.csrs} registers={value.csrs} />
      <RegisterTable title={messages.general} registers={value.general} />
      {value.floats.length > 0 ? (
        <RegisterTable title={messages.floats} registers={value.floats} />
      ) : (
        <p className="soft floats-off" dir={direction}>
          {messages.floatsOff}
        </p>
      )}
    </section>
  );
}

export function CodeListing({ stop }: { stop: Stop }): ReactNode {
  const scope = useDebug((state) => state.scope);
  const { value, failure } = useRequest('debug.disassemble', { scope }, stop);
  const element = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const list = element.current?.firstElementChild;
    const row = list?.querySelector('[aria-selected=true]')?.getBoundingClientRect();
    if (!list || !row) return;
    const box = list.getBoundingClientRect();
    list.scrollBy(0, row.top - box.top - (box.height - row.height) / 2);
  }, [value]);
  if (!value) return failure && <EmptyState title={failure} />;
  if (value.lines.length === 0) return <EmptyState title={messages.noInstructions} />;
  const rows = value.lines.map((line, index, all) => ({
    ...line,
    key: line.address,
    startsLine: line.line !== null && line.line !== all[index - 1]?.line,
  }));
  return (
    <div className="fill" ref={element} dir="ltr">
      <RowList
        role="listbox"
        label={messages.disassembly}
        className="compact"
        rows={rows}
        selectedKey={rows[value.current ?? -1]?.key}
        onActivate={(line) => showErrors(showSource(line, false))}
      >
        {(line) => (
          <>
            <span className="code soft" title={line.bytes}>
              {line.address}
            </span>
            <span className="code instruction">{line.text}</span>
            {line.startsLine && <span className="push call-location">{shortLocation(line)}</span>}
          </>
        )}
      </RowList>
    </div>
  );
}
