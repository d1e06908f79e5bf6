import { BookOpen, RefreshCw } from 'lucide-react';
import type { ReactNode } from 'react';
import type { StoryEntry } from '../../electron/protocol/debug-data.ts';
import { attempt } from '../core/attempt.ts';
import { focusPanel, useInFront } from '../core/layout.ts';
import { EmptyState, IconButton } from '../core/ui/controls.tsx';
import { Prose } from '../core/ui/prose.tsx';
import { RowList } from '../core/ui/row-list.tsx';
import { FrameWritesMenu } from '../debug/frame-writes.tsx';
import { goTo } from '../debug/moves.ts';
import { useDebug } from '../debug/store.ts';
import { placeText } from '../editor/source-location.tsx';
import { frameAddress } from '../memory/frame-labels.tsx';
import { messages as memory } from '../memory/messages.ts';
import { useSelection } from '../memory/store.ts';
import { messages } from './messages.ts';
import { ReplayPending, useReplayed } from './replay.tsx';

/** The innermost calls are often helpers, which say little without their callers. */
const CALLS_SHOWN = 3;

function Entries(props: { label: string; entries: StoryEntry[] }): ReactNode {
  const now = useDebug((state) => state.status?.now ?? 0);
  const rows = props.entries.map((entry, index) => ({ ...entry, key: String(index) }));
  if (rows.length === 0) return <EmptyState title={messages.noStory} />;
  return (
    <RowList
      role="listbox"
      label={props.label}
      className="compact life-story"
      main
      rows={rows}
      selectedKey={rows.findLast(({ at }) => at <= now)?.key}
      onActivate={({ at, hart }) => attempt(goTo(at, hart))}
    >
      {({ kind, at, text, backtrace }) => (
        <>
          <span className={`story-mark ${kind}`} />
          <Prose className={at > now ? 'story-text to-come' : 'story-text'}>{text}</Prose>
          <span
            className="code clip push call-place"
            title={backtrace.map((call) => `${call.function ?? ''} ${placeText(call)}`).join('\n')}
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

function Story({ frame }: { frame: number }): ReactNode {
  const replay = useReplayed('debug.story', { frame });
  const story = replay.loading ? null : replay.value;
  const detail = useSelection((state) => state.frameDetail);
  const title = messages.storyOf(frameAddress(frame));
  return (
    <>
      <div className="panel-tools story-tools">
        <h3>{title}</h3>
        {detail?.frame === frame && <FrameWritesMenu detail={detail} />}
        <IconButton icon={RefreshCw} label={messages.again} onClick={replay.again} />
      </div>
      {story ? (
        <Entries label={title} entries={story.entries} />
      ) : (
        <ReplayPending {...replay} title={messages.telling} />
      )}
      {story && story.limits.length > 0 && (
        <p className="table-head story-limits">{story.limits.join(' ')}</p>
      )}
    </>
  );
}

export function StoryPanel(): ReactNode {
  const frame = useSelection((state) => state.frame);
  if (!useInFront('story')) return null;
  if (frame !== null) return <Story key={frame} frame={frame} />;
  return <EmptyState icon={BookOpen} title={memory.noFrame} hint={messages.noFrameHint} />;
}

export function ShowStoryButton(): ReactNode {
  return (
    <IconButton icon={BookOpen} label={messages.showStory} onClick={() => focusPanel('story')} />
  );
}
