import type { KeyboardEvent } from 'react';

/** Arrow keys, Home and End in a row of tabs or radio buttons: the next one is selected and focused. */
export function handleArrowKeys(event: KeyboardEvent<HTMLElement>): void {
  const items = [...event.currentTarget.querySelectorAll<HTMLElement>('[role=tab], [role=radio]')];
  const at = items.findIndex((item) => item === event.target);
  if (at < 0) return;
  const forward = getComputedStyle(event.currentTarget).direction === 'rtl' ? -1 : 1;
  const targets: Record<string, number> = {
    ArrowRight: at + forward,
    ArrowLeft: at - forward,
    Home: 0,
    End: -1,
  };
  const target = targets[event.key];
  if (target === undefined) return;
  event.preventDefault();
  const item = items.at(target % items.length);
  item?.click();
  item?.focus();
}
