/** Reads Electron accelerators such as `CmdOrCtrl+Shift+F`. */

import { ltr } from '../../../electron/protocol/language.ts';
import { isRightToLeft } from '../language.ts';

export const IS_MAC = /^Mac/.test(globalThis.navigator?.platform ?? '');

export interface KeyPress {
  key: string;
  code: string;
  ctrlKey: boolean;
  metaKey: boolean;
  altKey: boolean;
  shiftKey: boolean;
}

/** The letter that the layout gives a key or, on Persian and the like, the one at its position. */
export function keyName(press: KeyPress): string {
  if (/^[a-z]$/i.test(press.key)) return press.key.toUpperCase();
  const match = /^(?:Key([A-Z])|Digit(\d))$/.exec(press.code);
  if (match?.[1] && /^[!-~]$/.test(press.key)) return press.key;
  return match?.[1] ?? match?.[2] ?? press.key;
}

const SYMBOL_BY_CODE: Record<string, string> = {
  BracketLeft: '[',
  BracketRight: ']',
  Digit0: '0',
  Numpad0: '0',
};

/** What a key does, by the symbol that it types or, on Persian and the like, the one at its position. */
export function actionForKey<Action>(
  actions: Record<string, Action>,
  press: Pick<KeyPress, 'key' | 'code'>,
): Action | undefined {
  return actions[press.key] ?? actions[SYMBOL_BY_CODE[press.code] ?? ''];
}

export function matchesAccelerator(accelerator: string, press: KeyPress, mac = IS_MAC): boolean {
  const parts = accelerator.split('+');
  const primary = parts.includes('CmdOrCtrl');
  // Option types # [ ] | on many Mac layouts, and C cannot do without them.
  if (mac && press.altKey && /^[#@[\]{}|\\~^]$/.test(press.key)) return false;
  return (
    press.metaKey === (primary && mac) &&
    press.ctrlKey === (parts.includes('Ctrl') || (primary && !mac)) &&
    press.altKey === parts.includes('Alt') &&
    press.shiftKey === parts.includes('Shift') &&
    keyName(press) === parts.at(-1)
  );
}

const MAC_SYMBOLS: Record<string, string> = { CmdOrCtrl: '⌘', Ctrl: '⌃', Alt: '⌥', Shift: '⇧' };

export function describeAccelerator(accelerator: string, mac = IS_MAC): string {
  if (!mac) return accelerator.replace('CmdOrCtrl', 'Ctrl');
  return accelerator.replace(/(\w+)\+/g, (_, modifier: string) => MAC_SYMBOLS[modifier] ?? '');
}

/** A control's tooltip. */
export function withKeys(label: string, accelerator: string): string {
  const keys = describeAccelerator(accelerator);
  return `${label} (${isRightToLeft ? ltr(keys) : keys})`;
}

export const DELETE_KEYS = IS_MAC ? 'CmdOrCtrl+Backspace' : 'Delete';
