/** The box at the top of the window that finds a file, a command or a symbol by part of its name. */
import fuzzysort from 'fuzzysort';
import { type ReactNode, useEffect, useId, useMemo, useState } from 'react';
import { toAsciiDigits } from '../../electron/protocol/digits.ts';
import { direction, settle } from '../core/index.ts';
import { type CloseDialog, Dialog, EmptyState, showDialog } from '../core/ui/index.ts';

export interface PickerItem {
  label: string;
  /** Another name by which it is found, such as its name in the other language. */
  alias?: string;
  icon?: ReactNode;
  /** Shown at the end of its row. */
  note?: ReactNode;
  /** Called once the box has closed. `line` is the number typed after a colon. */
  run(line: number | null): unknown;
}

interface PickerMode {
  texts: { title: string; hint: string; list: string; empty: string };
  /** Whether the items are in the window's language, and not code. */
  isProse?: boolean;
  load(): PickerItem[] | Promise<PickerItem[]>;
}

/** By the character that starts the text. The one for no such character has an empty key. */
export const pickerModes = new Map<string, PickerMode>();

const MAX_RESULTS = 200;

interface Match {
  item: PickerItem;
  label: ReactNode;
}

function search(items: PickerItem[], typed: string): Match[] {
  // An Arabic keyboard gives other characters for these two Persian letters.
  const text = typed.replaceAll('ي', 'ی').replaceAll('ك', 'ک');
  if (!text) return items.slice(0, MAX_RESULTS).map((item) => ({ item, label: item.label }));
  const options = { keys: ['label', 'alias'], limit: MAX_RESULTS, threshold: 0 };
  return fuzzysort.go(text, items, options).map(({ 0: match, obj: item }) => ({
    item,
    label: match?.indexes.length
      ? match.highlight((part, index) => <mark key={index}>{part}</mark>)
      : item.label,
  }));
}

function Picker({ start, close }: { start: string; close: CloseDialog<() => unknown> }): ReactNode {
  const id = useId();
  const [query, setQuery] = useState(start);
  const [at, setAt] = useState(0);
  const prefix = pickerModes.has(query.charAt(0)) ? query.charAt(0) : '';
  const mode = pickerModes.get(prefix) as PickerMode;
  const loading = useMemo(() => mode.load(), [mode]);
  const [loaded, setLoaded] = useState<{
    from: unknown;
    value: PickerItem[] | null;
    failure: string | null;
  }>();
  useEffect(() => {
    if (!Array.isArray(loading))
      void settle(loading).then((result) => setLoaded({ ...result, from: loading }));
  }, [loading]);
  const current = loaded?.from === loading ? loaded : undefined;
  const items = Array.isArray(loading) ? loading : current?.value;
  const [, name = '', line] =
    /^(.*?)(?::(\p{Nd}*))?$/u.exec(query.slice(prefix.length).trim()) ?? [];
  const results = useMemo(() => search(items ?? [], name), [items, name]);
  useEffect(() => {
    document.getElementById(`${id}-${at}`)?.scrollIntoView({ block: 'nearest' });
  }, [id, at]);

  const choose = (index: number): void => {
    // Enter may come before the list does.
    const run = async (): Promise<unknown> =>
      search(await loading, name)[index]?.item.run(line ? Number(toAsciiDigits(line)) : null);
    if (!items || results[index]) close(run);
  };
  const { texts } = mode;
  const dir = mode.isProse ? direction : 'ltr';
  return (
    <Dialog title={texts.title} shape="palette" onSubmit={() => choose(at)}>
      <input
        className="field"
        // Right to left, the prefix > would be drawn as <.
        dir="ltr"
        role="combobox"
        aria-label={texts.title}
        aria-expanded
        aria-controls={id}
        aria-activedescendant={results[at] && `${id}-${at}`}
        placeholder={texts.hint}
        spellCheck={false}
        data-autofocus
        value={query}
        onFocus={({ target }) => target.setSelectionRange(query.length, query.length)}
        onChange={(event) => {
          setQuery(event.target.value);
          setAt(0);
        }}
        onKeyDown={(event) => {
          const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
          if (!step || results.length === 0) return;
          event.preventDefault();
          setAt((at + step + results.length) % results.length);
        }}
      />
      <div
        id={id}
        className="quick-results"
        dir={dir}
        role="listbox"
        aria-label={texts.list}
        tabIndex={-1}
      >
        {results.map(({ item, label }, index) => (
          <div
            key={index}
            id={`${id}-${index}`}
            className="row"
            role="option"
            aria-selected={index === at}
            onClick={() => choose(index)}
          >
            {item.icon}
            <bdi className="clip" dir={dir}>
              {label}
            </bdi>
            {item.note && <span className="push picker-note">{item.note}</span>}
          </div>
        ))}
      </div>
      {results.length === 0 && (items ?? current) && (
        <EmptyState title={current?.failure ?? texts.empty} />
      )}
    </Dialog>
  );
}

export async function showPicker(prefix: string): Promise<void> {
  const run = await showDialog<() => unknown>((close) => <Picker start={prefix} close={close} />);
  await run?.();
}
