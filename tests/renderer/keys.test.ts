import { describe, expect, it } from 'vitest';
import { MAX_INPUT_BYTES } from '../../electron/protocol/api.ts';
import { consoleAction, inputMessages, isGuestControl } from '../../renderer/console/keys.ts';
import {
  actionForKey,
  describeAccelerator,
  type KeyPress,
  matchesAccelerator,
} from '../../renderer/core/ui/accelerators.ts';

function press(
  key: string,
  code: string,
  ...held: ('ctrl' | 'meta' | 'alt' | 'shift')[]
): KeyPress {
  return {
    key,
    code,
    ctrlKey: held.includes('ctrl'),
    metaKey: held.includes('meta'),
    altKey: held.includes('alt'),
    shiftKey: held.includes('shift'),
  };
}

describe('an accelerator', () => {
  it('means Cmd on macOS and Ctrl elsewhere', () => {
    const matches = (held: 'ctrl' | 'meta', mac: boolean) =>
      matchesAccelerator('CmdOrCtrl+P', press('p', 'KeyP', held), mac);
    expect([matches('meta', true), matches('ctrl', false)]).toEqual([true, true]);
    expect([matches('ctrl', true), matches('meta', false)]).toEqual([false, false]);
    expect(describeAccelerator('CmdOrCtrl+Shift+F', true)).toBe('⌘⇧F');
  });

  it('works on Persian and Dvorak layouts', () => {
    expect(matchesAccelerator('CmdOrCtrl+P', press('ح', 'KeyP', 'ctrl'), false)).toBe(true);
    expect(matchesAccelerator('Alt+3', press('۳', 'Digit3', 'alt'), false)).toBe(true);
    expect(matchesAccelerator('CmdOrCtrl+P', press('p', 'KeyR', 'ctrl'), false)).toBe(true);
    expect(matchesAccelerator('CmdOrCtrl+P', press('l', 'KeyP', 'ctrl'), false)).toBe(false);
  });

  it('finds the symbol keys of the map and the timeline on the Persian layout', () => {
    const actions = { '[': 'previous', '0': 'fit' };
    expect(actionForKey(actions, press('ج', 'BracketLeft'))).toBe('previous');
    expect(actionForKey(actions, press('۰', 'Digit0'))).toBe('fit');
    expect(actionForKey(actions, press('ح', 'KeyP'))).toBeUndefined();
  });

  it('leaves Option and AltGr free to type the characters of C', () => {
    expect(matchesAccelerator('Alt+3', press('£', 'Digit3', 'alt'), true)).toBe(true);
    expect(matchesAccelerator('Alt+3', press('#', 'Digit3', 'alt'), true)).toBe(false);
    expect(matchesAccelerator('Alt+3', press('#', 'Digit3', 'ctrl', 'alt'), false)).toBe(false);
  });
});

describe('the console', () => {
  it('keeps Ctrl-P for the guest, but not Cmd-P', () => {
    expect(isGuestControl(press('p', 'KeyP', 'ctrl'))).toBe(true);
    expect(isGuestControl(press('p', 'KeyP', 'meta'))).toBe(false);
  });

  it('sends a long paste whole, in messages within the limit', () => {
    const text = 'س'.repeat(MAX_INPUT_BYTES) + '!';
    const messages = inputMessages(text);
    expect(messages.map((data) => data.length)).toEqual([MAX_INPUT_BYTES, MAX_INPUT_BYTES, 1]);
    expect(Buffer.concat(messages).toString()).toBe(text);
  });

  it('copies on Ctrl-C only when text is selected, and on macOS only with Cmd', () => {
    const controlC = press('c', 'KeyC', 'ctrl');
    expect(consoleAction(controlC, true, false)).toBe('copy');
    expect(consoleAction(controlC, false, false)).toBe('guest');
    expect(consoleAction(controlC, true, true)).toBe('guest');
    expect(consoleAction(press('c', 'KeyC', 'meta'), true, true)).toBe('copy');
  });
});
