import { ChevronDown, ChevronLeft, ChevronRight } from 'lucide-react';
import { type ReactNode, useCallback, useState } from 'react';
import {
  type DebugStatus,
  TIMELINE_KINDS,
  type TimelineEvent,
  type TimelineKind,
} from '../../electron/protocol/debug-data.ts';
import { request, showErrors, useInFront, useLoaded } from '../core/index.ts';
import { EmptyState, IconButton, Prose, RowList } from '../core/ui/index.ts';
import { useDebug } from '../debug/store.ts';
import { FaultWalkView } from './fault-walk.tsx';
import { messages } from './messages.ts';
import { showEvent, useTimeline } from './store.ts';

const PAGE = 200;

interface Page {
  events: TimelineEvent[];
  start: number;
  total: number;
  /** The events before this moment are the boot's. */
  bootEnd: number;
}

/** The first fork is init's, which starts the shell. The second runs the user's first command. */
async function findBootEnd(): Promise<number> {
  const query = { from: 0, to: null, start: 1, limit: 1 };
  const { events } = await request('debug.events', { ...query, kinds: ['fork'] });
  return events[0]?.at ?? Infinity;
}

/** Without a `start`, the page that holds the latest event up to `now`. */
async function loadPage(kinds: TimelineKind[], now: number, start?: number): Promise<Page> {
  const query = { from: 0, to: now, kinds, start: 0, limit: 0 };
  const { total: past } = await request('debug.events', query);
  start ??= Math.floor(Math.max(0, past - 1) / PAGE) * PAGE;
  const page = await request('debug.events', { ...query, to: null, start, limit: PAGE });
  return { ...page, start, bootEnd: await findBootEnd() };
}

function KindFilter(): ReactNode {
  const kinds = useTimeline((state) => state.kinds);
  const toggle = (kind: TimelineKind): void =>
    useTimeline.setState({
      kinds: TIMELINE_KINDS.filter((each) => kinds.includes(each) !== (each === kind)),
    });
  return (
    <div className="kind-filter" role="group" aria-label={messages.kindsShown}>
      {TIMELINE_KINDS.map((kind) => (
        <button key={kind} aria-pressed={kinds.includes(kind)} onClick={() => toggle(kind)}>
          <span className={`event-mark event-${kind}`} />
          {messages.kinds[kind]}
        </button>
      ))}
    </div>
  );
}

function Pager({ page, onPage }: { page: Page; onPage: (start: number) => void }): ReactNode {
  const { start, total, events } = page;
  return (
    <>
      <span className="soft clip push">
        {messages.page(start + 1, start + events.length, total)}
      </span>
      <IconButton
        icon={ChevronLeft}
        label={messages.earlier}
        disabled={start === 0}
        onClick={() => onPage(start - PAGE)}
      />
      <IconButton
        icon={ChevronRight}
        label={messages.later}
        disabled={start + PAGE >= total}
        onClick={() => onPage(start + PAGE)}
      />
    </>
  );
}

function Events({ now, present, moving }: DebugStatus): ReactNode {
  const { kinds, selected } = useTimeline();
  const [paging, setPaging] = useState<{ start: number; kinds: TimelineKind[] } | null>(null);
  const [cursor, setCursor] = useState<{ key: string; now: number } | null>(null);
  const start = paging?.kinds === kinds ? paging.start : undefined;
  const load = useCallback(() => loadPage(kinds, now, start), [kinds, now, start]);
  const { value: page, failure } = useLoaded(load, `${present} ${moving}`);

  const [bootChoice, setBootChoice] = useState<boolean | null>(null);

  const all = (page?.events ?? []).map((event, index) => ({
    event,
    key: String((page?.start ?? 0) + index),
  }));
  const bootEnd = page?.bootEnd ?? 0;
  const afterBoot = all.filter(({ event }) => event.at >= bootEnd);
  const showsBoot = bootChoice ?? (now < bootEnd && now < present);
  const rows = showsBoot ? all : afterBoot;
  const isSelected = ({ at, kind }: TimelineEvent): boolean =>
    at === now && at === selected?.at && kind === selected.kind;
  const current =
    rows.find(({ event }) => isSelected(event)) ?? rows.findLast(({ event }) => event.at <= now);
  return (
    <>
      <div className="panel-tools event-tools">
        <KindFilter />
        {page && page.total > PAGE && (
          <Pager page={page} onPage={(to) => setPaging({ start: to, kinds })} />
        )}
      </div>
      {afterBoot.length < all.length && (
        <button
          className="boot-events"
          aria-expanded={showsBoot}
          onClick={() => setBootChoice(!showsBoot)}
        >
          {showsBoot ? <ChevronDown /> : <ChevronRight />}
          {messages.boot(all.length - afterBoot.length)}
        </button>
      )}
      <div className="list-and-detail events">
        {failure !== null || page?.total === 0 ? (
          <EmptyState title={failure ?? messages.noEvents} hint={messages.noEventsHint} />
        ) : (
          <RowList
            role="listbox"
            label={messages.events}
            className="compact"
            main
            rows={rows}
            selectedKey={current?.key}
            cursor={[cursor?.now === now ? cursor.key : null, (key) => setCursor({ key, now })]}
            onActivate={({ event }) => {
              setPaging(null);
              showErrors(showEvent(event));
            }}
          >
            {({ event }) => (
              <>
                <span
                  className={`event-mark event-${event.kind}`}
                  role="img"
                  aria-label={messages.kinds[event.kind]}
                />
                <Prose className={event.at > now ? 'clip future' : 'clip'} title={event.text}>
                  {event.text}
                </Prose>
              </>
            )}
          </RowList>
        )}
        {selected?.kind === 'cowFault' && <FaultWalkView key={selected.at} event={selected} />}
      </div>
    </>
  );
}

export function EventsPanel(): ReactNode {
  const status = useDebug((state) => state.status);
  if (!useInFront('events')) return null;
  if (status) return <Events {...status} />;
  return <EmptyState title={messages.noEvents} hint={messages.noEventsHint} />;
}
