/** The tree's problems: those of the last build, until the check of an edited file replaces them. */
import { create } from 'zustand';
import type { Problem } from '../../electron/protocol/symbols.ts';

interface Check {
  problems: Problem[];
  /** Whether the compiler has read the file. */
  compiled: boolean;
}

interface ProblemsState {
  built: Problem[];
  /** By the path of the open file that was checked. */
  live: ReadonlyMap<string, Check>;
}

export const useProblems = create<ProblemsState>(() => ({ built: [], live: new Map() }));

export const locationOf = ({ file, line, severity }: Problem): string =>
  `${severity} ${line} ${file}`;

/** Only a build can tell whether these are fixed. */
function needsBuild({ line, message, explanation }: Problem): boolean {
  return (
    line === null || (/^(undefined reference|multiple definition)/.test(message) && !explanation)
  );
}

/** `isNewer` says that the code has changed since the last build. */
export function setCheck(path: string, check: Check, isNewer: boolean): void {
  const replaces = isNewer && (check.compiled || path.endsWith('.pl'));
  useProblems.setState(({ built, live }) => ({
    built: built.filter((each) => !replaces || each.file !== path || needsBuild(each)),
    live: new Map(live).set(path, check),
  }));
}

export function listProblems({ built, live }: ProblemsState): Problem[] {
  const checked = [...live.values()].flatMap(({ problems }) => problems);
  // Every file that includes a header reports that header's errors.
  const distinct = new Map(
    checked.map((each) => [`${each.column} ${locationOf(each)} ${each.message}`, each]),
  );
  const covered = new Set(checked.map(locationOf));
  return [...built.filter((each) => !covered.has(locationOf(each))), ...distinct.values()];
}
