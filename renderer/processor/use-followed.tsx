import { type ReactNode, useEffect, useState } from 'react';
import type { Params, Result } from '../../electron/protocol/api.ts';
import type { Coverage } from '../../electron/protocol/processor.ts';
import { type Loaded, request, settle, throttle } from '../core/index.ts';
import { Notice, Notices } from '../core/ui/index.ts';
import { useDebug } from '../debug/store.ts';
import { messages } from './messages.ts';

type FollowedName = `debug.${'chart' | 'times' | 'calls' | 'locks'}`;
type Followed<Value> = Omit<Loaded<Value>, 'loading'>;

const CATCH_UP_INTERVAL_MS = 200;
/** A view of a busy guest is always a little behind, which is not worth a notice. */
const NEARLY_WHOLE = 0.98;

/** Has one request under way at a time, and then sends the newest that was asked for. */
function follower<Name extends FollowedName>(
  name: Name,
  show: (reply: Followed<Result<Name>>) => void,
): (params: Params<Name> | null) => void {
  let wanted: Params<Name> | null = null;
  let timer: ReturnType<typeof setTimeout> | undefined;
  const refresh = throttle(async () => {
    clearTimeout(timer);
    if (!wanted) return;
    const reply = await settle(request(name, wanted));
    show(reply);
    if (reply.value && reply.value.progress < 1) timer = setTimeout(refresh, CATCH_UP_INTERVAL_MS);
  });
  return (params) => {
    wanted = params;
    refresh();
  };
}

/** The host's latest reply, which is kept up to date with the run. With null, nothing is asked. */
export function useFollowed<Name extends FollowedName>(
  name: Name,
  params: Params<Name> | null,
): Followed<Result<Name>> {
  const [reply, setReply] = useState<Followed<Result<Name>>>({ value: null, failure: null });
  const [ask] = useState(() => follower(name, setReply));
  const position = useDebug(({ status }) => `${status?.now} ${status?.present}`);
  const text = JSON.stringify(params);
  useEffect(() => ask(JSON.parse(text) as Params<Name> | null), [ask, text, position]);
  useEffect(() => () => ask(null), [ask]);
  return reply;
}

/** Says what a view lacks: for now, or for good. */
export function CoverageNotes({ value, failure }: Followed<Coverage>): ReactNode {
  if (failure !== null) return <Notice severity="error">{failure}</Notice>;
  const progress = value?.progress ?? 0;
  return (
    <>
      <Notices severity="note" texts={value?.limits ?? []} />
      {progress < NEARLY_WHOLE && (
        <label className="catching-up">
          {messages.replaying}
          <progress value={progress} />
        </label>
      )}
    </>
  );
}
