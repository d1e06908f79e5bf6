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
import { resultStatus, type Status } from './status.ts';

const ICONS = {
  waiting: CircleDashed,
  running: LoaderCircle,
  pass: CircleCheck,
  noPoints: CircleEllipsis,
  fail: CircleX,
  skip: CircleMinus,
  partial: CircleDotDashed,
  outdated: History,
} satisfies Record<Status, unknown>;

/** The checks that the handout started. They count as running during the build too. */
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
export function useStatusOf(): (id: CheckId) => Status {
  const { results, running, progress, outdated } = useChecks();
  const { asked } = useAsked();
  return (id) => {
    const result = results[id];
    if (result) return outdated.includes(id) ? 'outdated' : resultStatus(result);
    return running && (progress?.id === id || asked.includes(id)) ? 'running' : 'waiting';
  };
}

export function StatusIcon({ status }: { status: Status }): ReactNode {
  const Icon = ICONS[status];
  return (
    <Icon
      className={`step-status ${status === 'running' ? 'spinning' : ''}`}
      data-status={status}
      role="img"
      aria-label={messages.states[status]}
    />
  );
}
