import type { ReactNode } from 'react';
import { flushSync } from 'react-dom';
import type { Result } from '../../electron/protocol/api.ts';
import type { Times } from '../../electron/protocol/processor.ts';
import { focusPanel } from '../core/index.ts';
import { formatCount } from '../core/ui/index.ts';
import { formatMilliseconds, nameOf } from './describe.ts';
import { messages } from './messages.ts';
import { useProcessor, zoomTo } from './store.ts';
import { CoverageNotes, useFollowed } from './use-followed.tsx';

const TIMES = ['turnaround', 'waiting', 'response', 'running', 'asleep'] as const;
const COLUMNS = [...TIMES, 'turns', 'arrival'] as const;

function showLife({
  arrival,
  waiting,
  running,
  asleep,
}: Result<'debug.times'>['rows'][number]): void {
  // The chart's own idea of the whole run may be out of date while it is hidden.
  useProcessor.setState({ drawn: null });
  zoomTo({ from: arrival, to: arrival + waiting + running + asleep });
  flushSync(() => useProcessor.setState({ view: 'chart' }));
  focusPanel('processor');
}

function TimeCells({ times }: { times: Times }): ReactNode {
  return TIMES.map((column) => <td key={column}>{formatMilliseconds(times[column])}</td>);
}

export function TimesView(): ReactNode {
  const scope = useProcessor((state) => state.scope);
  const reply = useFollowed('debug.times', { scope });
  const { rows = [], total = 0, mean = null } = reply.value ?? {};
  return (
    <>
      <CoverageNotes {...reply} />
      <div
        className="processor-table"
        tabIndex={0}
        role="group"
        aria-label={messages.views.times}
        data-autofocus
      >
        <table aria-label={messages.views.times}>
          <thead>
            <tr>
              <th scope="col">{messages.process}</th>
              {COLUMNS.map((column) => (
                <th key={column} scope="col" title={messages.times[column][1]}>
                  {messages.times[column][0]}
                </th>
              ))}
            </tr>
          </thead>
          <tbody>
            {rows.map((row) => (
              <tr key={row.lane}>
                <th scope="row">
                  <button className="link" title={messages.showLife} onClick={() => showLife(row)}>
                    <bdi dir="ltr">{nameOf(row.process)}</bdi>
                  </button>
                </th>
                <TimeCells times={row} />
                <td>{formatCount(row.turns)}</td>
                <td>{formatMilliseconds(row.arrival)}</td>
              </tr>
            ))}
          </tbody>
          {mean && (
            <tfoot>
              <tr>
                <th scope="row">{messages.mean}</th>
                <TimeCells times={mean} />
                <td colSpan={2} />
              </tr>
            </tfoot>
          )}
        </table>
      </div>
      <p className="processor-note soft">
        {messages.timesNote} {total > rows.length && messages.latestOnly(rows.length, total)}
      </p>
    </>
  );
}
