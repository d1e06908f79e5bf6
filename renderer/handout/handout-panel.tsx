import { BookOpen } from 'lucide-react';
import { Fragment, type ReactNode, useState } from 'react';
import type { Handout } from '../../electron/protocol/handout.ts';
import {
  createSlot,
  language,
  request,
  useInFront,
  useLoaded,
  useWorkspace,
} from '../core/index.ts';
import { Button, directionOf, EmptyState } from '../core/ui/index.ts';
import { messages } from './messages.ts';
import { type Bookmark, Reader, storedBookmark } from './reader.tsx';

export const aboveHandout = createSlot();

function load(): Promise<[Handout, Bookmark | null]> {
  return Promise.all([request('handout.read', { language }), storedBookmark.load()]);
}

/** It is read again each time that it comes to the front, so an author sees each edit. */
function OpenHandout(): ReactNode {
  const [tries, setTries] = useState(0);
  const { value, failure } = useLoaded(useInFront('handout') ? load : null, tries);
  if (failure === null) return value && <Reader handout={value[0]} start={value[1]} />;
  return (
    <EmptyState icon={BookOpen} title={messages.unavailable}>
      <p dir={directionOf(failure)}>{failure}</p>
      <Button onClick={() => setTries(tries + 1)}>{messages.retry}</Button>
    </EmptyState>
  );
}

export function HandoutPanel(): ReactNode {
  const workspace = useWorkspace((state) => state.workspace);
  // The same folder, opened anew, may be another student's or follow another course.
  const [shown, setShown] = useState({ workspace, opening: 0 });
  if (shown.workspace !== workspace) setShown({ workspace, opening: shown.opening + 1 });
  if (!workspace) return <EmptyState icon={BookOpen} title={messages.noTree} />;
  return (
    <Fragment key={shown.opening}>
      <aboveHandout.Items />
      <OpenHandout />
    </Fragment>
  );
}
