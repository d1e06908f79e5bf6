/** Shows one step at a time, with navigation between steps. */
import { ChevronLeft, ChevronRight, List } from 'lucide-react';
import { type ReactNode, useCallback, useLayoutEffect, useMemo, useRef, useState } from 'react';
import type { Handout } from '../../electron/protocol/handout.ts';
import { DIRECTIONS } from '../../electron/protocol/language.ts';
import { count, z } from '../../electron/protocol/schema.ts';
import { language, storedView } from '../core/index.ts';
import { Button, IconButton, Notice } from '../core/ui/index.ts';
import { ReaderContext } from './context.ts';
import { messages } from './messages.ts';
import { StepList, StepStrip } from './step-list.tsx';
import { StepView } from './step-view.tsx';

/** A paragraph rather than a height, so that it holds at another width and in the other language. */
const Bookmark = z.object({ step: z.string(), paragraph: count });
export type Bookmark = z.infer<typeof Bookmark>;

export const storedBookmark = storedView({ scope: 'workspace', key: 'handout' }, 1, Bookmark);

function firstInView(page: HTMLElement): number {
  const { top } = page.getBoundingClientRect();
  const at = [...page.children].findIndex((each) => each.getBoundingClientRect().bottom > top);
  return Math.max(at, 0);
}

export function Reader(props: { handout: Handout; start: Bookmark | null }): ReactNode {
  const { handout, start } = props;
  const { steps } = handout;
  const [bookmark, setBookmark] = useState(start ?? { step: '', paragraph: 0 });
  const [listing, setListing] = useState(false);
  const page = useRef<HTMLElement>(null);
  const found = steps.findIndex(({ id }) => id === bookmark.step);
  const at = Math.max(found, 0);
  const [previous, step, next] = [steps[at - 1], steps[at], steps[at + 1]];

  const goTo = useCallback((id: string): void => {
    setBookmark({ step: id, paragraph: 0 });
    setListing(false);
    storedBookmark.save({ step: id, paragraph: 0 });
  }, []);
  const context = useMemo(() => ({ handout, goTo }), [handout, goTo]);

  useLayoutEffect(() => {
    const element = page.current;
    if (!element) return;
    if (bookmark.paragraph > 0) element.children[bookmark.paragraph]?.scrollIntoView();
    else element.scrollTo(0, 0);
    // Take the focus if it was lost with the previous step, or is on the panel around this page.
    const focused = document.activeElement;
    if (focused === document.body || focused?.contains(element)) element.focus();
  }, [bookmark]);

  if (!step) return null;
  return (
    <ReaderContext value={context}>
      <div className="handout-bar">
        <Button
          icon={List}
          tone="quiet"
          aria-expanded={listing}
          onClick={() => setListing(!listing)}
        >
          {messages.steps}
        </Button>
        <StepStrip current={step.id} />
        <IconButton
          icon={ChevronLeft}
          label={messages.previous}
          aria-disabled={!previous}
          onClick={() => previous && goTo(previous.id)}
        />
        <IconButton
          icon={ChevronRight}
          label={messages.next}
          aria-disabled={!next}
          onClick={() => next && goTo(next.id)}
        />
      </div>
      {handout.language !== language && <Notice severity="note">{messages.otherLanguage}</Notice>}
      {listing && <StepList current={step.id} />}
      <article
        ref={page}
        className="handout-page"
        lang={handout.language}
        dir={DIRECTIONS[handout.language]}
        hidden={listing}
        tabIndex={0}
        data-autofocus={listing ? undefined : true}
        onScrollEnd={({ currentTarget, target }) => {
          if (target !== currentTarget || !currentTarget.checkVisibility()) return;
          storedBookmark.save({ step: step.id, paragraph: firstInView(currentTarget) });
        }}
      >
        <StepView key={step.id} step={step} next={next} />
      </article>
    </ReaderContext>
  );
}
