/** Parts of a check's result, which the handout, the hand-in and grading show too. */
import {
  CircleCheck,
  CircleDashed,
  CircleHelp,
  CircleMinus,
  CircleX,
  Lightbulb,
  LoaderCircle,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { CheckId, CheckResult } from '../../electron/protocol/checks.ts';
import { formatCount, Prose } from '../core/ui/index.ts';
import { LocationLink, openInTree } from '../editor/source-location.tsx';
import { messages } from './messages.ts';
import { useChecks } from './store.ts';

const ICONS = {
  pass: CircleCheck,
  fail: CircleX,
  skip: CircleMinus,
  inconclusive: CircleHelp,
  running: LoaderCircle,
  waiting: CircleDashed,
};

export function stateOf(
  result: CheckResult | undefined,
): CheckResult['status'] | 'inconclusive' | undefined {
  return result?.inconclusive ? 'inconclusive' : result?.status;
}

export function StateIcon({ state }: { state: keyof typeof ICONS }): ReactNode {
  const Icon = ICONS[state];
  const className = state === 'running' ? 'spinning' : `check-${state}`;
  return <Icon className={className} role="img" aria-label={messages.states[state]} />;
}

export function Score(props: {
  score: number;
  maxScore: number;
  success: boolean;
  isOutdated?: boolean;
}): ReactNode {
  return (
    <div
      className={props.isOutdated ? 'checks-score outdated' : 'checks-score'}
      role="status"
      aria-label={messages.score}
    >
      <strong className={props.success ? 'success' : undefined}>{formatCount(props.score)}</strong>{' '}
      {messages.outOf(props.maxScore)}
    </div>
  );
}

/** The mistake that kept a check from running. */
export function Blocker({ result: { blockedBy } }: { result: CheckResult }): ReactNode {
  if (!blockedBy) return null;
  return (
    <p className="verdict fail">
      <strong>{messages.fixFirst}</strong> <Prose>{blockedBy.message}</Prose>{' '}
      {blockedBy.file && <LocationLink location={blockedBy} onOpen={openInTree} />}
    </p>
  );
}

export function Advice({ result }: { result: CheckResult }): ReactNode {
  return result.advice.map((advice) => (
    <p key={advice} className="remark">
      <Lightbulb className="severity-note" role="img" aria-label={messages.hasAdvice} />
      <Prose>{advice}</Prose>
    </p>
  ));
}

/** "15 points" before any of these checks has run, and "5 / 15" after. */
export function Points({ ids }: { ids: CheckId[] }): ReactNode {
  const { checks, results } = useChecks();
  const own = checks.filter(({ id }) => ids.includes(id));
  const max = own.reduce((sum, { points }) => sum + points, 0);
  const earned = own.reduce((sum, { id }) => sum + (results[id]?.earned ?? 0), 0);
  return ids.some((id) => results[id]) ? messages.points(earned, max) : messages.worth(max);
}
