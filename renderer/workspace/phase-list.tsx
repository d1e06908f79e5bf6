/** The course's phases, with a tree's progress in each. */
import { ArrowRight, Check, PackageCheck, Plus } from 'lucide-react';
import type { ReactNode } from 'react';
import type { PhaseProgress } from '../../electron/protocol/course.ts';
import { formatCount, formatDateTime, formatList } from '../core/ui/index.ts';
import { messages } from './messages.ts';

const isComplete = ({ points }: PhaseProgress): boolean =>
  points !== null && points.score > 0 && points.score >= points.maxScore;

/** A circle with the phase's number, or a tick once it has full marks. */
export function PhaseMark({ phase }: { phase: PhaseProgress }): ReactNode {
  const label = phase.number === null ? <Plus /> : formatCount(phase.number);
  return (
    <span
      className="phase-mark"
      data-state={phase.state}
      data-complete={isComplete(phase)}
      aria-hidden
    >
      {isComplete(phase) ? <Check /> : label}
    </span>
  );
}

export function PhasePoints({ phase: { points } }: { phase: PhaseProgress }): ReactNode {
  return (
    points && <span className="phase-points">{messages.points(points.score, points.maxScore)}</span>
  );
}

export function PhaseList(props: {
  phases: PhaseProgress[];
  disabled?: boolean;
  onChoose: (phase: PhaseProgress) => void;
}): ReactNode {
  const hasTree = props.phases.some(({ state }) => state !== 'new');
  return (
    <ol className="phase-list" aria-label={messages.phases}>
      {props.phases.map((phase) => {
        const { id, title, number, alone, deadline, state, zipWrittenAt } = phase;
        const facts = [
          messages.phaseNumber(number),
          alone && messages.alone,
          deadline !== null && messages.due(formatDateTime(deadline)),
        ];
        return (
          <li key={id}>
            <button
              type="button"
              aria-current={state === 'current' && 'step'}
              data-autofocus={state === 'current' || undefined}
              disabled={props.disabled}
              onClick={() => props.onChoose(phase)}
            >
              <PhaseMark phase={phase} />
              <span>
                <strong>{title}</strong> <span className="soft">{formatList(facts)}</span>
              </span>{' '}
              <span className="phase-standing">
                <PhasePoints phase={phase} />{' '}
                {zipWrittenAt === null ? (
                  <span className="soft">
                    {hasTree ? (
                      messages.phaseStates[state]
                    ) : (
                      <>
                        {messages.begin} <ArrowRight />
                      </>
                    )}
                  </span>
                ) : (
                  <span className="soft" title={formatDateTime(zipWrittenAt)}>
                    <PackageCheck /> {messages.zipWritten}
                  </span>
                )}
              </span>
            </button>
          </li>
        );
      })}
    </ol>
  );
}
