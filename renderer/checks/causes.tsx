import type { ReactNode } from 'react';
import type { CheckCause } from '../../electron/protocol/checks.ts';
import { focusPanel } from '../core/index.ts';
import { Button, Prose } from '../core/ui/index.ts';
import { LocationLink, openInTree } from '../editor/source-location.tsx';
import { messages } from './messages.ts';
import { useChecks } from './store.ts';

function CauseItem({ cause }: { cause: CheckCause }): ReactNode {
  const { results } = useChecks();
  const costs = cause.checks.flatMap((id) => results[id] ?? []);
  const lost = costs.reduce((sum, { points, earned }) => sum + points - earned, 0);
  const first = costs.at(0);
  return (
    <li className="verdict fail">
      <p>
        {cause.earlierPhase && <strong>{messages.earlierPhase} </strong>}
        <Prose>{cause.message}</Prose>
      </p>
      <p className="cause-costs">
        {cause.file && <LocationLink location={cause} onOpen={openInTree} />}
        {first && (
          <button className="link" onClick={() => useChecks.setState({ selected: first.id })}>
            {first.title}
          </button>
        )}
        <span className="soft" title={costs.map(({ title }) => title).join('\n')}>
          {messages.costs(costs.length, lost)}
        </span>
      </p>
    </li>
  );
}

/** Each mistake once, with the checks that it costs. */
export function Causes({ causes }: { causes: readonly CheckCause[] }): ReactNode {
  const { report } = useChecks();
  return (
    <section className="detail" aria-label={messages.causes} tabIndex={0}>
      <h3>{messages.causes}</h3>
      <ol className="causes">
        {causes.map((cause, index) => (
          <CauseItem key={index} cause={cause} />
        ))}
      </ol>
      {report?.build.ok === false && (
        <div className="detail-actions">
          <Button onClick={() => focusPanel('problems')}>{messages.showProblems}</Button>
        </div>
      )}
    </section>
  );
}
