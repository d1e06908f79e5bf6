import './handout.css';
import './page.css';
import { BookOpen } from 'lucide-react';
import { type ReactNode, useState } from 'react';
import type { Handout } from '../../electron/protocol/handout.ts';
import { request } from '../lab/connection.ts';
import { language } from '../lab/language.ts';
import { useLoaded } from '../lab/use-loaded.ts';
import { useInFront } from '../shell/layout-store.ts';
import { Button, EmptyState } from '../ui/controls.tsx';
import { directionOf } from '../ui/prose.tsx';
import { useWorkspace } from '../workspace/store.ts';
import { type Bookmark, Reader, storedBookmark } from './reader.tsx';
import { messages } from './messages.ts';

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
  // The same folder, opened anew, may be another candidate's or follow another course.
  const [shown, setShown] = useState({ workspace, opening: 0 });
  if (shown.workspace !== workspace) setShown({ workspace, opening: shown.opening + 1 });
  if (!workspace) return <EmptyState icon={BookOpen} title={messages.noTree} />;
  return <OpenHandout key={shown.opening} />;
}
