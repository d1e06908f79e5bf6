import * as Context from '@radix-ui/react-context-menu';
import * as Dropdown from '@radix-ui/react-dropdown-menu';
import { Check } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { direction } from '../language.ts';
import { describeAccelerator } from './accelerators.ts';

export type MenuEntry =
  | 'separator'
  | { label: string; keys?: string; disabled?: boolean; checked?: boolean; run: () => void };

interface MenuProps {
  /** Called as the menu opens. */
  entries: () => MenuEntry[];
  /** The element that opens the menu. */
  children: ReactNode;
}

type Kit = typeof Context | typeof Dropdown;

function Entries(props: {
  kit: Kit;
  entries: () => MenuEntry[];
  onSelect: (run: () => void) => void;
}): ReactNode {
  const { Item, Separator } = props.kit;
  return props.entries().map((entry, index) => {
    if (entry === 'separator') return <Separator key={index} className="menu-separator" />;
    const radio = { role: 'menuitemradio', 'aria-checked': entry.checked };
    return (
      <Item
        key={index}
        className="menu-item"
        disabled={entry.disabled}
        onSelect={() => props.onSelect(entry.run)}
        {...(entry.checked === undefined ? {} : radio)}
      >
        {entry.label}
        {entry.checked && <Check />}
        {entry.keys && (
          <span className="menu-keys" dir="ltr">
            {describeAccelerator(entry.keys)}
          </span>
        )}
      </Item>
    );
  });
}

/** A closing menu hands the focus back, so the chosen action waits for that and may then move it. */
function useChoice(): { choose: (run: () => void) => void; onClosed: () => void } {
  const selected = useRef<(() => void) | null>(null);
  return {
    choose: (run) => (selected.current = run),
    onClosed: () => {
      if (selected.current) queueMicrotask(selected.current);
      selected.current = null;
    },
  };
}

export function DropdownMenu({ entries, children }: MenuProps): ReactNode {
  const { choose, onClosed } = useChoice();
  return (
    <Dropdown.Root dir={direction}>
      <Dropdown.Trigger asChild>{children}</Dropdown.Trigger>
      <Dropdown.Portal>
        <Dropdown.Content
          className="menu"
          align="start"
          sideOffset={4}
          collisionPadding={8}
          loop
          onCloseAutoFocus={onClosed}
        >
          <Entries kit={Dropdown} entries={entries} onSelect={choose} />
        </Dropdown.Content>
      </Dropdown.Portal>
    </Dropdown.Root>
  );
}

export function ContextMenu({ entries, children }: MenuProps): ReactNode {
  const { choose, onClosed } = useChoice();
  return (
    <Context.Root dir={direction}>
      <Context.Trigger asChild>{children}</Context.Trigger>
      <Context.Portal>
        <Context.Content className="menu" collisionPadding={8} loop onCloseAutoFocus={onClosed}>
          <Entries kit={Context} entries={entries} onSelect={choose} />
        </Context.Content>
      </Context.Portal>
    </Context.Root>
  );
}
