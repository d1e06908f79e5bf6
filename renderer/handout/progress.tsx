/** The checks' state, as the handout shows it. */
import {
  CircleCheck,
  CircleDashed,
  CircleDotDashed,
  CircleEllipsis,
  CircleMinus,
  CircleX,
  History,
  LoaderCircle,
} from 'lucide-react';
import type { ReactNode } from 'react';
import { create } from 'zustand';
import type { CheckId } from '../../electron/protocol/checks.ts';
import { messages as checkMessages } from '../checks/messages.ts';
import { runChecks, useChecks } from '../checks/store.ts';
import { messages } from './messages.ts';
import { type Standing, verdictOf } from './standing.ts';

const ICONS = {
  waiting: CircleDashed,
  running: LoaderCircle,
  pass: CircleCheck,
  unearned: CircleEllipsis,
  fail: CircleX,
  skip: CircleMinus,
  partial: CircleDotDashed,
  outdated: History,
} satisfies Record<Standing, unknown>;

/** The checks that the handout has asked for, which are under way from the build on. */
const useAsked = create<{ asked: CheckId[] }>(() => ({ asked: [] }));

export async function runStepChecks(only: CheckId[]): Promise<void> {
  useAsked.setState({ asked: only });
  try {
    await runChecks({ only }, { reveal: false });
  } finally {
    useAsked.setState({ asked: [] });
  }
}

export interface Progress {
  standingOf: (id: CheckId) => Standing;
  /** "15 points" before any of them has run, and "5 / 15" after. */
  pointsOf: (ids: CheckId[]) => string;
}

export function useProgress(): Progress {
  const { checks, results, running, progress, outdated } = useChecks();
  const { asked } = useAsked();
  return {
    standingOf(id) {
      const result = results[id];
      if (result) return outdated.includes(id) ? 'outdated' : verdictOf(result);
      return running && (progress?.id === id || asked.includes(id)) ? 'running' : 'waiting';
    },
    pointsOf(ids) {
      const own = checks.filter(({ id }) => ids.includes(id));
      const worth = own.reduce((sum, { points }) => sum + points, 0);
      const earned = own.reduce((sum, { id }) => sum + (results[id]?.earned ?? 0), 0);
      const begun = ids.some((id) => results[id]);
      return begun ? checkMessages.points(earned, worth) : checkMessages.worth(worth);
    },
  };
}

export function StandingIcon({ standing }: { standing: Standing }): ReactNode {
  const Icon = ICONS[standing];
  return (
    <Icon
      className={`standing ${standing === 'running' ? 'spinning' : ''}`}
      data-standing={standing}
      role="img"
      aria-label={messages.states[standing]}
    />
  );
}
