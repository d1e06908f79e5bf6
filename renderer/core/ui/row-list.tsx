import { ChevronDown, ChevronRight } from 'lucide-react';
import {
  type CSSProperties,
  type KeyboardEvent,
  type ReactNode,
  useEffect,
  useId,
  useRef,
  useState,
} from 'react';
import { keyName } from './accelerators.ts';

export interface Row {
  key: string;
  /** In a tree, from 1. */
  level?: number;
  /** Defined for the rows of a tree that have children. */
  expanded?: boolean;
  /** Typing the start of this moves to the row. */
  name?: string;
}

interface RowListProps<Item extends Row> {
  role: 'listbox' | 'tree';
  label: string;
  rows: readonly Item[];
  children: (row: Item) => ReactNode;
  /** A click, Enter or Space. */
  onActivate?: (row: Item) => void;
  onToggle?: (row: Item) => void;
  /** Sees keys first, and claims one with `preventDefault`. */
  onKey?: (event: KeyboardEvent, row: Item | undefined) => void;
  selectedKey?: string | null;
  /** The keyboard cursor, if the parent controls it. */
  cursor?: [key: string | null, move: (key: string) => void];
  className?: string;
  /** For rows of code or addresses, which read the same in every language. */
  dir?: 'ltr';
  /** Whether this list takes the focus when its panel or dialog does. */
  main?: boolean;
}

const PAGE_ROWS = 10;
const TYPEAHEAD_MS = 700;

/** A list or tree that is a single tab stop, and is navigated with the arrow keys. */
export function RowList<Item extends Row>(props: RowListProps<Item>): ReactNode {
  const { role, rows, onActivate, onToggle, selectedKey } = props;
  const id = useId();
  const ownCursor = useState<string | null>(null);
  const [cursorKey, moveCursor] = props.cursor ?? ownCursor;
  const found = rows.findIndex((row) => row.key === (cursorKey ?? selectedKey));
  const at = Math.max(0, found);
  const current = rows[at];
  const typed = useRef({ texts: ['', ''], time: 0 });
  const cursorElement = useRef<HTMLDivElement>(null);

  const shownKey = found < 0 ? null : current?.key;
  useEffect(() => {
    if (shownKey) cursorElement.current?.scrollIntoView({ block: 'nearest' });
  }, [shownKey]);

  function moveTo(index: number): void {
    const row = rows[Math.max(0, Math.min(rows.length - 1, index))];
    if (row) moveCursor(row.key);
  }

  function typeAhead(event: KeyboardEvent): void {
    const fresh = event.timeStamp - typed.current.time > TYPEAHEAD_MS;
    // Latin names can be typed without leaving the Persian layout.
    const texts = [event.key, keyName(event)].map(
      (letter, index) => (fresh ? '' : typed.current.texts[index]) + letter.toLowerCase(),
    );
    typed.current = { texts, time: event.timeStamp };
    const from = fresh ? at + 1 : at;
    const inTurn = [...rows.slice(from), ...rows.slice(0, from)];
    const [match] = texts.flatMap((text) =>
      inTurn.filter((row) => row.name?.toLowerCase().startsWith(text)),
    );
    if (match) moveCursor(match.key);
  }

  function onKeyDown(event: KeyboardEvent<HTMLElement>): void {
    props.onKey?.(event, current);
    if (!current || event.defaultPrevented || event.ctrlKey || event.metaKey || event.altKey)
      return;
    const inwards = (): void => {
      if (current.expanded === false) onToggle?.(current);
      else if (current.expanded) moveTo(at + 1);
    };
    const outwards = (): void => {
      const level = current.level ?? 1;
      const parent = rows.slice(0, at).findLast((row) => (row.level ?? 1) < level);
      if (current.expanded) onToggle?.(current);
      else if (parent) moveCursor(parent.key);
    };
    const rtl = getComputedStyle(event.currentTarget).direction === 'rtl';
    const actions: Record<string, () => void> = {
      ArrowDown: () => moveTo(at + 1),
      ArrowUp: () => moveTo(at - 1),
      PageDown: () => moveTo(at + PAGE_ROWS),
      PageUp: () => moveTo(at - PAGE_ROWS),
      Home: () => moveTo(0),
      End: () => moveTo(rows.length - 1),
      ArrowRight: rtl ? outwards : inwards,
      ArrowLeft: rtl ? inwards : outwards,
      Enter: () => onActivate?.(current),
      ' ': () => onActivate?.(current),
    };
    const action = actions[event.key];
    if (action) {
      event.preventDefault();
      action();
    } else if (event.key.length === 1) typeAhead(event);
  }

  return (
    <div
      className={`row-list ${props.className ?? ''}`}
      dir={props.dir}
      role={role}
      aria-label={props.label}
      aria-activedescendant={current && `${id}-${at}`}
      tabIndex={0}
      data-autofocus={props.main}
      onKeyDown={onKeyDown}
    >
      {rows.map((row, index) => (
        <div
          key={row.key}
          id={`${id}-${index}`}
          ref={index === at ? cursorElement : undefined}
          className={index === at ? 'row cursor' : 'row'}
          style={{ '--depth': (row.level ?? 1) - 1 } as CSSProperties}
          role={role === 'tree' ? 'treeitem' : 'option'}
          aria-level={row.level}
          aria-expanded={row.expanded}
          aria-selected={row.key === selectedKey}
          onContextMenu={() => moveCursor(row.key)}
          onClick={() => {
            moveCursor(row.key);
            onActivate?.(row);
          }}
        >
          {role === 'tree' && (
            <span
              className="twisty"
              onClick={(event) => {
                if (row.expanded === undefined) return;
                event.stopPropagation();
                onToggle?.(row);
              }}
            >
              {row.expanded !== undefined && (row.expanded ? <ChevronDown /> : <ChevronRight />)}
            </span>
          )}
          {props.children(row)}
        </div>
      ))}
    </div>
  );
}

/** A copy of `keys` with `key` added or taken out. */
export function toggled(keys: ReadonlySet<string>, key: string): Set<string> {
  const copy = new Set(keys);
  if (!copy.delete(key)) copy.add(key);
  return copy;
}
