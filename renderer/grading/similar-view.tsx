import { Files } from 'lucide-react';
import { Fragment, type ReactNode, useState } from 'react';
import type { Match, Similar } from '../../electron/protocol/grading.ts';
import { useRequest } from '../core/index.ts';
import { EmptyState, Notice, RowList } from '../core/ui/index.ts';
import { messages } from './messages.ts';
import { showSubmission, useGrading } from './store.ts';

const keyOf = ({ a, b }: Similar): string => JSON.stringify([a, b]);

function Excerpt({ path, firstLine, lines }: Match['a']): ReactNode {
  return (
    <div className="grading-excerpt code" dir="ltr">
      <strong>{path}</strong>
      {lines.map((line, at) => (
        <Fragment key={at}>
          <span className="soft">{firstLine + at}</span>
          <span>{line}</span>
        </Fragment>
      ))}
    </div>
  );
}

function Comparison({ pair: { a, b, score } }: { pair: Similar }): ReactNode {
  const { value, failure } = useRequest('grading.matches', { a, b }, score);
  return (
    <section className="detail" aria-label={messages.comparison} tabIndex={0}>
      <p className="soft">{messages.similarHint}</p>
      {failure && <Notice severity="error">{failure}</Notice>}
      <div className="grading-sides">
        {[a, b].map((name) => (
          <button
            key={name}
            type="button"
            className="link clip"
            dir="ltr"
            title={name}
            onClick={() => showSubmission(name)}
          >
            {name}
          </button>
        ))}
        {value?.map((match, at) => (
          <Fragment key={at}>
            <Excerpt {...match.a} />
            <Excerpt {...match.b} />
          </Fragment>
        ))}
      </div>
    </section>
  );
}

export function SimilarView(): ReactNode {
  const { similar, rows, phase } = useGrading();
  const [chosen, choose] = useState('');
  const selected = similar.find((pair) => keyOf(pair) === chosen) ?? similar.at(0);
  if (!selected)
    return (
      <EmptyState
        icon={Files}
        title={phase === 'running' ? messages.notCompared : messages.noneSimilar}
      />
    );
  const labelOf = (name: string): string =>
    rows.find((row) => row.name === name)?.students.join(' ') || name;
  return (
    <>
      <RowList
        role="listbox"
        className="grading-list grading-pairs"
        label={messages.views.similar}
        rows={similar.map((pair) => ({ key: keyOf(pair), name: labelOf(pair.a), pair }))}
        selectedKey={keyOf(selected)}
        cursor={[keyOf(selected), choose]}
      >
        {({ pair }) => (
          <>
            <strong>{messages.percent(Math.round(pair.score * 100))}</strong>
            <span className="code clip" title={`${pair.a}\n${pair.b}`}>
              {labelOf(pair.a)} ↔ {labelOf(pair.b)}
            </span>
          </>
        )}
      </RowList>
      <Comparison key={keyOf(selected)} pair={selected} />
    </>
  );
}
