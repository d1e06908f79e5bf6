/** The registry of commands, which runs one whether it comes from a key, our menu or the system's. */
import { type CommandName, COMMANDS, NOT_IN_EXAM } from '../../electron/protocol/commands.ts';
import { onEvent } from './connection.ts';
import { useExam, useWorkspace } from './lab-state.ts';
import { messages } from './messages.ts';
import { showErrors } from './show-errors.ts';
import { matchesAccelerator } from './ui/accelerators.ts';

interface Command {
  run: () => unknown;
  /** Without it, the command needs an open workspace and nothing else. */
  when?: () => boolean;
}

const actions: Partial<Record<CommandName, Command>> = {};
const keyClaims: ((event: KeyboardEvent) => boolean)[] = [];
const NAMES = Object.keys(COMMANDS) as CommandName[];

export const always = (): boolean => true;

export function registerCommands(commands: typeof actions): void {
  Object.assign(actions, commands);
}

/** A key press that `claims` accepts runs no command, and reaches the focused element instead. */
export function claimKeys(claims: (event: KeyboardEvent) => boolean): void {
  keyClaims.push(claims);
}

export function isOffered(name: CommandName): boolean {
  const { exam } = useExam.getState();
  return !exam || (name === 'check' ? exam.checks : !NOT_IN_EXAM.includes(name));
}

export function canRun(name: CommandName): boolean {
  const { workspace, opening } = useWorkspace.getState();
  return !opening && isOffered(name) && (actions[name]?.when?.() ?? workspace !== null);
}

export function runCommand(name: CommandName): void {
  if (!canRun(name) || document.querySelector('dialog:modal')) return;
  showErrors(Promise.resolve(actions[name]?.run()));
}

export const labelOf = messages.command;

export function keysOf(name: CommandName): string | undefined {
  const command = COMMANDS[name];
  return 'keys' in command ? command.keys : undefined;
}

function onKeyDown(event: KeyboardEvent): void {
  if (event.isComposing || keyClaims.some((claims) => claims(event))) return;
  const matching = NAMES.filter((each) => matchesAccelerator(keysOf(each) ?? '', event));
  const name = matching.find(canRun) ?? matching.at(0);
  if (!name) return;
  // Even a command that cannot run now keeps its key: F5 must never reload the page.
  event.preventDefault();
  event.stopPropagation();
  if (!event.repeat) runCommand(name);
}

export function startCommands(): void {
  const missing = NAMES.find((name) => !actions[name]);
  if (missing) throw new Error(`No feature registers the command "${missing}".`);
  onEvent('command', runCommand);
  window.addEventListener('keydown', onKeyDown, { capture: true });
}
