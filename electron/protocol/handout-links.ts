/** What the address of a link or a picture means. */
import type { CommandName } from './commands.ts';

/** The names after `lab:` are part of the handout's format. None of them can lose any work. */
const LAB_LINKS = new Map<string, CommandName>([
  ['run', 'run'],
  ['check', 'check'],
  ['checks', 'focusChecks'],
  ['memory', 'focusMemory'],
  ['console', 'focusConsole'],
  ['findings', 'focusFindings'],
  ['debugger', 'focusDebug'],
  ['timeline', 'focusTimeline'],
  ['processor', 'focusProcessor'],
  ['new-file', 'newFile'],
  ['changes', 'focusChanges'],
  ['hand-in', 'handIn'],
]);

export type Target =
  | { kind: 'code'; path: string; names: string[] }
  | { kind: 'step'; id: string }
  | { kind: 'command'; command: CommandName }
  | { kind: 'external' };

export function isExternal(address: string): boolean {
  return /^(\s*[a-z][a-z\d+.-]*:|[/\\#]|www\.|$)/i.test(address);
}

export function unescaped(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

export function targetOf(address: string, stepIds: readonly string[]): Target {
  const command = address.startsWith('lab:') && LAB_LINKS.get(address.slice('lab:'.length));
  if (command) return { kind: 'command', command };
  if (isExternal(address)) return { kind: 'external' };
  const [path = '', names = ''] = unescaped(address).normalize().replace(/^\.\//, '').split('#');
  if (stepIds.includes(path)) return { kind: 'step', id: path };
  return { kind: 'code', path, names: names.split(/\s*,\s*/).filter(Boolean) };
}
