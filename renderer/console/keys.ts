import { MAX_INPUT_BYTES } from '../../electron/protocol/api.ts';
import { keyName, type KeyPress } from '../core/ui/index.ts';

/** xv6's own: process list, end of input, erase line, erase character. */
const GUEST_CONTROLS = ['P', 'D', 'U', 'H'];

/** Whether the console keeps this key even though the window has a command on it. */
export function isGuestControl(press: KeyPress): boolean {
  const onlyControl = press.ctrlKey && !press.shiftKey && !press.altKey && !press.metaKey;
  return onlyControl && GUEST_CONTROLS.includes(keyName(press));
}

/** What a key does in the console. `browser` leaves it to do what it does in any text field. */
export function consoleAction(
  press: KeyPress,
  hasSelection: boolean,
  mac: boolean,
): 'guest' | 'copy' | 'browser' {
  if (press.key === 'Tab' && press.shiftKey) return 'browser';
  // AltGr arrives as Ctrl and Alt on Windows.
  if (!(mac ? press.metaKey : press.ctrlKey) || press.altKey) return 'guest';
  if (keyName(press) === 'V') return 'browser';
  if (keyName(press) === 'C' && (hasSelection || press.shiftKey || mac)) return 'copy';
  return 'guest';
}

/** Typed or pasted text as UTF-8, in pieces that the host accepts. */
export function inputMessages(text: string): Uint8Array[] {
  const bytes = new TextEncoder().encode(text);
  return Array.from({ length: Math.ceil(bytes.length / MAX_INPUT_BYTES) }, (_, index) =>
    bytes.slice(index * MAX_INPUT_BYTES, (index + 1) * MAX_INPUT_BYTES),
  );
}
