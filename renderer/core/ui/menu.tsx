import * as Context from '@radix-ui/react-context-menu';
import * as Dropdown from '@radix-ui/react-dropdown-menu';
import { Check } from 'lucide-react';
import { type ReactNode, useRef } from 'react';
import { create } from 'zustand';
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

function Popup(
  props: { kit: Kit; entries: () => MenuEntry[]; returnTo?: Element | null } & Placement,
): ReactNode {
  const { kit, entries, returnTo, ...placement } = props;
  const selected = useRef<(() => void) | null>(null);
  // A closing menu hands the focus back, so the chosen action waits for that and may then move it.
  const onClosed = (event: Event): void => {
    if (returnTo instanceof HTMLElement) {
      event.preventDefault();
      returnTo.focus();
    }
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

const usePointMenu = create(() => ({
  open: false,
  left: 0,
  top: 0,
  entries: [] as MenuEntry[],
  returnTo: null as Element | null,
}));

/** A context menu for something that React does not draw, such as a line number. */
export function showMenuAt({ clientX, clientY, buttons }: MouseEvent, entries: MenuEntry[]): void {
  const returnTo = document.activeElement;
  const show = (): void =>
    usePointMenu.setState({ open: true, left: clientX, top: clientY, entries, returnTo });
  // An open menu would hide the button's release from the editor, which then shows no hovers.
  if (buttons === 0) show();
  else addEventListener('pointerup', () => setTimeout(show), { once: true, capture: true });
}

export function MenuHost(): ReactNode {
  const { open, left, top, entries, returnTo } = usePointMenu();
  return (
    <Dropdown.Root
      dir={direction}
      open={open}
      onOpenChange={(isOpen) => usePointMenu.setState({ open: isOpen })}
    >
      <Dropdown.Trigger asChild>
        <span aria-hidden style={{ position: 'fixed', left, top }} />
      </Dropdown.Trigger>
      <Popup
        kit={Dropdown}
        entries={() => entries}
        returnTo={returnTo}
        align="start"
        sideOffset={2}
      />
    </Dropdown.Root>
  );
}
