import { useCallback, useEffect, useState } from 'react';
import type { Params, RequestName, Result } from '../../electron/protocol/api.ts';
import { messageOf } from '../../electron/protocol/errors.ts';
import { request } from './connection.ts';
import { Latest } from './latest.ts';

export interface Loaded<Value> {
  value: Value | null;
  failure: string | null;
  /** While true, `value` is still the previous load's, so that nothing flickers. */
  loading: boolean;
}

type Load<Value> = () => Promise<Value>;

/** A promise's value, or the message of its error. */
export function settle<Value>(work: Promise<Value>): Promise<Omit<Loaded<Value>, 'loading'>> {
  return work.then(
    (value) => ({ value, failure: null }),
    (error: unknown) => ({ value: null, failure: messageOf(error) }),
  );
}

/** Loads again whenever `load` or `version` changes. A null `load` leaves things as they are. */
export function useLoaded<Value>(load: Load<Value> | null, version: unknown): Loaded<Value> {
  const [state, setState] = useState<
    Omit<Loaded<Value>, 'loading'> & { load?: Load<Value>; version?: unknown }
  >({ value: null, failure: null });
  useEffect(() => {
    const loads = new Latest();
    const isLatest = loads.begin();
    if (load)
      void settle(load()).then((result) => isLatest() && setState({ ...result, load, version }));
    return () => loads.cancel();
  }, [load, version]);
  const loading = load !== null && (state.load !== load || state.version !== version);
  return { value: state.value, failure: state.failure, loading };
}

/** The host's reply to one request. With null `params`, nothing is sent. */
export function useRequest<Name extends RequestName>(
  name: Name,
  params: Params<Name> | null,
  version: unknown,
): Loaded<Result<Name>> {
  const text = JSON.stringify(params);
  const load = useCallback(() => request(name, JSON.parse(text) as Params<Name>), [name, text]);
  return useLoaded(params === null ? null : load, version);
}
