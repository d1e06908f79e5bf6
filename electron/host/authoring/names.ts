/** Finds misspelt names in a manifest and its programs, which would show only when a student fails. */
import path from 'node:path';
import { readCheckSources } from '../checks/guest-programs.ts';
import type { Assignment } from '../course/assignment.ts';
import { eventsOf } from '../course/manifest-parts.ts';
import type { FileSet } from '../workspace/sources.ts';
import { messages } from './messages.ts';

const FAILS =
  /\bfail\s*\(\s*"([^"]+)"|\b(?:require|require_equal|verify)\s*\([^;{]*,\s*"([^"]+)"\s*\)\s*;/g;

export async function mistakesInNames(
  assignment: Assignment,
  solution: FileSet,
): Promise<string[]> {
  const { checks, failures, calls, explanations } = assignment;
  const sources = [...(await readCheckSources(assignment))];
  const unlisted = sources.flatMap(([file, text]) =>
    [...text.replace(/\/\/.*/g, '').matchAll(FAILS)]
      .map((match) => match[1] ?? match[2])
      .filter((name) => !Object.hasOwn(failures, name) && !name.startsWith('lab:'))
      .map((name) => messages.unlistedFailure(`checks/${path.posix.basename(file)}`, name)),
  );

  const assertions = checks.flatMap((check) => ('events' in check && check.events) || []);
  const unmade = assertions
    .flatMap((each) => [
      each.from,
      each.to,
      ...eventsOf(each).map((name) => /^mark:(.*)/.exec(name)?.[1]),
    ])
    .filter((mark) => mark !== undefined)
    .filter((mark) => !sources.some(([, text]) => text.includes(`"${mark}"`)));

  const code = [...solution].flatMap(([file, data]) =>
    /\.[chS]$/.test(file) ? data.toString('latin1') : [],
  );
  const words = new Set(code.flatMap((text) => text.match(/\w+/g) ?? []));
  const unknown = [...checks, ...Object.values(failures), ...assertions]
    .map(({ lookIn }) => lookIn)
    .concat(explanations.map(({ during }) => during))
    .filter((names) => names !== undefined)
    .filter((names) => !names.some((name) => words.has(name) || Object.hasOwn(calls, name)));

  const mistakes = [
    ...unlisted,
    ...unmade.map(messages.unmadeMark),
    ...unknown.map((names) => messages.noFunction(names.join(', '))),
  ];
  return [...new Set(mistakes)];
}
