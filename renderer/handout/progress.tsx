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

/** Gives the function that finds a check's status. */
export function useStatusOf(): (id: CheckId) => Standing {
  const { results, running, progress, outdated } = useChecks();
  const { asked } = useAsked();
  return (id) => {
    const result = results[id];
    if (result) return outdated.includes(id) ? 'outdated' : verdictOf(result);
    return running && (progress?.id === id || asked.includes(id)) ? 'running' : 'waiting';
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
