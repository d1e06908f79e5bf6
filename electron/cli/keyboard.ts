import { fstatSync, openSync } from 'node:fs';
import { createInterface } from 'node:readline';
import { ReadStream } from 'node:tty';
import type { TerminalRun } from '../host/machine/terminal-run.ts';
import { say } from './output.ts';
import { messages } from './messages.ts';

const CTRL_A = 0x01;
const CTRL_C = 0x03;
const QUIT = 'x'.charCodeAt(0);

/** On Windows the desktop app's executable joins its console for output only, and reads NUL. */
export function standardInput(): NodeJS.ReadStream {
  const { platform, versions, stdin, stdout } = process;
  const inConsole = platform === 'win32' && 'electron' in versions && stdout.isTTY;
  if (!inConsole || stdin.isTTY || !fstatSync(0).isCharacterDevice()) return stdin;
  return new ReadStream(openSync(String.raw`\\.\CONIN$`, 'r+'));
}

/**
 * Sends standard input to the guest: a terminal's keys, where Ctrl-A X quits as in QEMU, or a pipe's
 * text, line by line if the guest is xv6. Returns a function that detaches the input.
 */
export function attachKeyboard(run: TerminalRun, isXv6: boolean): () => void {
  const stdin = standardInput();
  let escaped = false;
  function onKeys(keys: Buffer): void {
    for (const key of keys) {
      const wasEscaped = escaped;
      escaped = !wasEscaped && key === CTRL_A;
      if (key === (wasEscaped ? QUIT : CTRL_C)) run.end({ kind: 'done' });
      else if (!escaped) run.type(Uint8Array.of(key));
    }
  }

  if (stdin.isTTY) {
    say(messages.howToQuit);
    stdin.setRawMode(true).on('data', onKeys);
  } else if (isXv6) {
    void run.typeLines(createInterface({ input: stdin, crlfDelay: Infinity }));
  } else {
    stdin.on('data', (data: Buffer) => run.type(data));
  }
  return () => {
    if (stdin.isTTY) stdin.setRawMode(false);
    stdin.destroy();
  };
}
