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
type Placement = { align?: 'start'; sideOffset?: number };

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

function Popup(props: { kit: Kit; entries: () => MenuEntry[] } & Placement): ReactNode {
  const { kit, entries, ...placement } = props;
  const selected = useRef<(() => void) | null>(null);
  // A closing menu hands the focus back, so the chosen action waits for that and may then move it.
  const onClosed = (): void => {
    if (selected.current) queueMicrotask(selected.current);
    selected.current = null;
  };
  return (
    <kit.Portal>
      <kit.Content
        className="menu"
        collisionPadding={8}
        loop
        onCloseAutoFocus={onClosed}
        {...placement}
      >
        <Entries kit={kit} entries={entries} onSelect={(run) => (selected.current = run)} />
      </kit.Content>
    </kit.Portal>
  );
}

export function DropdownMenu({ entries, children }: MenuProps): ReactNode {
  return (
    <Dropdown.Root dir={direction}>
      <Dropdown.Trigger asChild>{children}</Dropdown.Trigger>
      <Popup kit={Dropdown} entries={entries} align="start" sideOffset={4} />
    </Dropdown.Root>
  );
}

export function ContextMenu({ entries, children }: MenuProps): ReactNode {
  return (
    <Context.Root dir={direction}>
      <Context.Trigger asChild>{children}</Context.Trigger>
      <Popup kit={Context} entries={entries} />
    </Context.Root>
  );
}
