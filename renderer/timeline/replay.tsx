import { LoaderCircle } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Params, Result } from '../../electron/protocol/api.ts';
import { type Loaded, useRequest } from '../core/index.ts';
import { Button, EmptyState } from '../core/ui/index.ts';
import { useDebug } from '../debug/store.ts';
import { messages } from './messages.ts';

type Replayed<Value> = Loaded<Value> & { again: () => void };

/** A request that needs a replay. Stepping interrupts that, so it is sent again at the next stop. */
export function useReplayed<Name extends 'debug.fault' | 'debug.frameHistory'>(
  name: Name,
  params: Params<Name>,
): Replayed<Result<Name>> {
  const status = useDebug((state) => state.status);
  const [asked, setAsked] = useState({ stop: status?.stop });
  const answer = useRequest(name, params, asked);
  const cutShort = !answer.loading && answer.value === null && answer.failure === null;
  if (cutShort && status?.stop && status.stop !== asked.stop) setAsked({ stop: status.stop });
  return { ...answer, again: () => setAsked({ stop: status?.stop }) };
}

/** Says that a replay is running, or why it has no result. */
export function ReplayPending(props: Replayed<unknown> & { title: string }): ReactNode {
  return props.loading ? (
    <EmptyState title={props.title}>
      <LoaderCircle className="spinning" />
    </EmptyState>
  ) : (
    <EmptyState title={props.failure ?? messages.interrupted}>
      <Button onClick={props.again}>{messages.again}</Button>
    </EmptyState>
  );
}
