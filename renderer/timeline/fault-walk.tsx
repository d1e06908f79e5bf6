import type { ReactNode } from 'react';
import type { FaultWalk, TimelineEvent, WalkStep } from '../../electron/protocol/debug-data.ts';
import { showErrors } from '../core/index.ts';
import { goTo } from '../debug/actions.ts';
import { openSource } from '../debug/source.ts';
import { LocationLink } from '../editor/source-location.tsx';
import { Flags, frameAddress } from '../memory/frame-labels.tsx';
import { revealFrame } from '../memory/navigation.ts';
import { messages } from './messages.ts';
import { ReplayPending, useReplayed } from './replay.tsx';

function Entry({ step, when }: { step: WalkStep; when?: string }): ReactNode {
  const { level, index, frame, flags, address, value } = step;
  return (
    <tr className={when && 'leaf'} title={messages.entryHint(address, value)}>
      <th scope="row" className="code">
        L{level} [{index}]
      </th>
      <td className="soft">{when}</td>
      <td>
        {frame === null ? (
          messages.invalid
        ) : (
          <button className="code link" onClick={() => revealFrame(frame)}>
            {frameAddress(frame)}
          </button>
        )}
      </td>
      <td>
        <Flags flags={flags} />
      </td>
    </tr>
  );
}

function Walk({ walk }: { walk: FaultWalk }): ReactNode {
  const [before, after] = [walk.before.at(-1), walk.after.at(-1)];
  return (
    <section className="detail walk" aria-label={messages.walk}>
      <h3>
        {messages.storeTo(walk.address)}
        {walk.location.file && <LocationLink location={walk.location} onOpen={openSource} />}
      </h3>
      <table dir="ltr">
        <tbody>
          {walk.before.slice(0, -1).map((step) => (
            <Entry key={step.level} step={step} />
          ))}
          {before && <Entry step={before} when={messages.before} />}
          {after && <Entry step={after} when={messages.after} />}
        </tbody>
      </table>
      <p className="soft">
        {before?.frame === after?.frame ? messages.reused : messages.copied}{' '}
        <button className="link" onClick={() => showErrors(goTo(walk.resumedAt))}>
          {messages.goToHandled}
        </button>
      </p>
    </section>
  );
}

/** How the hardware translated a store that faulted, and what the kernel changed. */
export function FaultWalkView({ event }: { event: TimelineEvent }): ReactNode {
  const replay = useReplayed('debug.fault', { at: event.at });
  if (replay.value) return <Walk walk={replay.value} />;
  return <ReplayPending {...replay} title={messages.walking} />;
}
