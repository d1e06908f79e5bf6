import { useState } from 'react';
import type { Params, Result } from '../../electron/protocol/api.ts';
import { type Loaded, useAnswer } from '../core/use-loaded.ts';
import { useDebug } from '../debug/store.ts';

/** An answer that takes a replay. A move cuts that short, so it is asked again at the next stop. */
export function useReplayed<Name extends 'debug.fault' | 'debug.story'>(
  name: Name,
  params: Params<Name>,
): Loaded<Result<Name>> & { again: () => void } {
  const status = useDebug((state) => state.status);
  const [asked, setAsked] = useState({ stop: status?.stop });
  const answer = useAnswer(name, params, asked);
  const cutShort = !answer.loading && answer.value === null && answer.failure === null;
  if (cutShort && status?.stop && status.stop !== asked.stop) setAsked({ stop: status.stop });
  return { ...answer, again: () => setAsked({ stop: status?.stop }) };
}
