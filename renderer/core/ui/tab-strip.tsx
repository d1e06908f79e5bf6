import { ChevronDown } from 'lucide-react';
import { type ReactNode, useEffect, useRef, useState } from 'react';
import { isRightToLeft } from '../language.ts';
import { handleArrowKeys } from './arrow-keys.ts';
import { IconButton } from './controls.tsx';
import { DropdownMenu, type MenuEntry } from './menu.tsx';
import { messages } from './messages.ts';

/** Scrolls on until the row starts with a whole tab. The end of a name says nothing. */
function skipCutTab(strip: HTMLElement): void {
  const edge = isRightToLeft ? 'right' : 'left';
  const start = strip.getBoundingClientRect()[edge];
  const offset = [...strip.children]
    .map((tab) => tab.getBoundingClientRect()[edge] - start)
    .find((each) => (isRightToLeft ? each < 1 : each > -1));
  strip.scrollBy({ left: offset ?? 0 });
}

/** A row of tabs. When they do not all fit, it scrolls, and a button lists them. */
export function TabStrip(props: {
  label: string;
  /** One for each tab. */
  entries: () => MenuEntry[];
  /** Changes when another tab comes to the front. */
  selected: unknown;
  children: ReactNode;
}): ReactNode {
  const strip = useRef<HTMLDivElement>(null);
  const [overflows, setOverflows] = useState(false);
  useEffect(() => {
    const element = strip.current;
    if (!element) return;
    const resizes = new ResizeObserver(() => {
      // The button's own room counts, or it would stay after the tabs had come to fit.
      const button = element.parentElement?.querySelector('.tab-list-button');
      const needed = [...element.children].reduce((sum, tab) => sum + tab.clientWidth, 0);
      setOverflows(needed > element.clientWidth + (button?.clientWidth ?? 0) + 1);
      element
        .querySelector('[aria-selected=true]')
        ?.scrollIntoView({ block: 'nearest', inline: 'nearest' });
      skipCutTab(element);
    });
    const observe = (): void => {
      resizes.disconnect();
      for (const each of [element, ...element.children]) resizes.observe(each);
    };
    const additions = new MutationObserver(observe);
    additions.observe(element, { childList: true });
    observe();
    return () => {
      resizes.disconnect();
      additions.disconnect();
    };
  }, [props.selected]);

  return (
    <>
      <div
        ref={strip}
        className={overflows ? 'tabs overflows' : 'tabs'}
        role="tablist"
        aria-label={props.label}
        onKeyDown={handleArrowKeys}
        onWheel={(event) =>
          event.currentTarget.scrollBy({ left: isRightToLeft ? -event.deltaY : event.deltaY })
        }
      >
        {props.children}
      </div>
      {overflows && (
        <div className="tab-list-button">
          <DropdownMenu entries={props.entries}>
            <IconButton icon={ChevronDown} label={messages.allTabs(props.label)} />
          </DropdownMenu>
        </div>
      )}
    </>
  );
}
