import { ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import { CALLS_PAGE, type TracedCall } from '../../electron/protocol/processor.ts';
import { showErrors } from '../core/index.ts';
import { EmptyState, IconButton, RowList } from '../core/ui/index.ts';
import { goTo } from '../debug/actions.ts';
import { useDebug } from '../debug/store.ts';
import { formatDuration, nameOf } from './describe.ts';
import { messages } from './messages.ts';
import { useProcessor } from './store.ts';
import { CoverageNotes, useFollowed } from './use-followed.tsx';

const textOf = ({ name, args, result }: TracedCall): string =>
  `${name}(${args}) = ${result ?? '?'}`;

function Filter({ of }: { of: 'processFilter' | 'callFilter' }): ReactNode {
  const text = useProcessor((state) => state[of]);
  const [label, example] = messages[of];
  return (
    <input
      className="field code"
      aria-label={label}
      placeholder={label}
      title={example}
      maxLength={200}
      spellCheck={false}
      value={text}
      onChange={(event) => useProcessor.setState({ [of]: event.target.value })}
    />
  );
}

function CallRow({ call, isFuture }: { call: TracedCall; isFuture: boolean }): ReactNode {
  const { process, name, args, result } = call;
  return (
    <div className={isFuture ? 'traced-call future' : 'traced-call'} title={textOf(call)}>
      <span className="caller clip">{nameOf(process)}</span>{' '}
      <span className="clip">
        <b>{name}</b>({args})
      </span>{' '}
      <span className={result?.startsWith('-') ? 'failed' : undefined}>= {result ?? '?'}</span>
    </div>
  );
}

export function CallsView(): ReactNode {
  const processes = useProcessor((state) => state.processFilter);
  const calls = useProcessor((state) => state.callFilter);
  const now = useDebug((state) => state.status?.now ?? 0);
  // A page or a row that the user chose holds until the filter changes, or the debugger stops elsewhere.
  const stop = useDebug(({ status }) => (status?.stop ? status.now : null));
  const setting = `${processes}\n${calls}\n${stop}`;
  const [paging, setPaging] = useState<{ start: number | null; setting: string } | null>(null);
  const [cursor, setCursor] = useState<{ key: string; setting: string } | null>(null);
  const asked = paging?.setting === setting ? paging.start : null;
  const reply = useFollowed('debug.calls', { processes, calls, now, start: asked });
  const { start = 0, total = 0, progress = 0 } = reply.value ?? {};

  const rows = (reply.value?.calls ?? []).map((call) => ({ key: String(call.number), call }));
  const current = rows.findLast(({ call }) => call.at <= now);
  const cursorKey = cursor?.setting === setting ? cursor.key : null;
  const shown = (rows.find(({ key }) => key === cursorKey) ?? current)?.call;
  const turnPage = (step: number): void => setPaging({ start: Math.max(0, start + step), setting });
  return (
    <>
      <div className="panel-tools">
        <Filter of="processFilter" />
        <Filter of="callFilter" />
        {total > CALLS_PAGE && (
          <>
            <span className="soft page-range">
              {messages.page(start + 1, start + rows.length, total)}
            </span>
            <IconButton
              icon={ChevronLeft}
              label={messages.earlier}
              disabled={start === 0}
              onClick={() => turnPage(-CALLS_PAGE)}
            />
            <IconButton
              icon={ChevronRight}
              label={messages.later}
              disabled={start + CALLS_PAGE >= total}
              onClick={() => turnPage(CALLS_PAGE)}
            />
          </>
        )}
      </div>
      <CoverageNotes {...reply} />
      {total === 0 ? (
        progress === 1 && <EmptyState title={messages.noCalls} hint={messages.filterHint} />
      ) : (
        <RowList
          role="listbox"
          label={messages.views.calls}
          className="compact code"
          dir="ltr"
          main
          rows={rows}
          selectedKey={current?.key}
          cursor={[cursorKey, (key) => setCursor({ key, setting })]}
          onActivate={({ call }) => {
            // The list must not move under the pointer.
            setPaging({ start, setting: `${processes}\n${calls}\n${call.at}` });
            showErrors(goTo(call.at, call.hart));
          }}
        >
          {({ call }) => <CallRow call={call} isFuture={call.at > now} />}
        </RowList>
      )}
      {shown && (
        <div className="call-details" tabIndex={0} role="group" aria-label={messages.callDetails}>
          <span className="code">{textOf(shown)}</span>
          <span className="soft">
            {shown.to === null
              ? messages.unfinished
              : messages.took(formatDuration(shown.to - shown.from))}
          </span>
        </div>
      )}
    </>
  );
}
