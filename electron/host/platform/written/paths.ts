/** A path that a person wrote in a file, perhaps on another system. */
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import path from 'node:path';
import { messages } from './messages.ts';

const DIRECTION_MARKS = /[\u061c\u200b\u200e\u200f\u202a-\u202e\u2066-\u2069\ufeff]/g;
const VARIABLE = /%\w+%|\$\{\w+\}|(?<=^|\/)\$[a-z][\w:]*|^~[^/]+/i;

/** Without the spaces and invisible marks that come with a value that was pasted. */
export function trimmed(written: string): string {
  return written.replace(DIRECTION_MARKS, '').trim();
}

/** A relative path starts at the folder of `file`. Whatever exists under the exact name is meant. */
export function resolveWritten(
  file: string,
  written: string,
): { path: string } | { advice: string } {
  const resolve = (name: string): string =>
    path.resolve(path.dirname(file), name.replaceAll('\\', '/'));
  const name = trimmed(written).replaceAll('\\', '/');
  const spellings = [written, name, name.normalize('NFC'), name.normalize('NFD')];
  // Windows-1256 has no Persian yeh.
  const existing = [...spellings, name.replaceAll('ي', 'ی').replaceAll('ك', 'ک')]
    .map(resolve)
    .find((each) => name !== '' && existsSync(each));
  if (existing) return { path: existing };

  // In `"C:\temp"`, JSON reads `\t` as a tab.
  if (/\p{Cc}/u.test(written)) return { advice: messages.backslash };
  if (name === '') return { advice: messages.notEmpty };
  const variable = VARIABLE.exec(name)?.[0];
  if (variable) return { advice: messages.variable(variable) };
  if (process.platform !== 'win32' && /^([a-z]:[\\/]|\\\\)/i.test(trimmed(written)))
    return { advice: messages.windowsPath };
  return { path: /^~(\/|$)/.test(name) ? path.join(homedir(), name.slice(1)) : resolve(name) };
}
