/** Finds the mistakes in an assignment's handout. */
import type { HandoutStep } from '../../protocol/handout.ts';
import { targetOf } from '../../protocol/handout-links.ts';
import { Language } from '../../protocol/language.ts';
import type { Course } from '../course/course.ts';
import { readCourseHandout } from '../handout/handlers.ts';
import { locate } from '../handout/locate.ts';
import { addressesIn, handoutMistakes } from '../handout/proofread.ts';
import { TreeFiles } from '../workspace/tree-files.ts';
import { messages } from './messages.ts';

/** Each with its file's name. A language that cannot be read has none. */
async function stepsOf(
  course: Course,
): Promise<{ file: string; step: HandoutStep; ids: string[] }[]> {
  const handouts = await Promise.allSettled(
    Language.options.map((language) => readCourseHandout(course, language)),
  );
  return handouts.flatMap((handout) => {
    if (handout.status === 'rejected') return [];
    const { language, steps } = handout.value;
    const ids = steps.map(({ id }) => id);
    return steps.map((step) => ({ file: `${language}/${step.id}`, step, ids }));
  });
}

/** `mayHaveMoved`: a course's own xv6 need not be laid out as the handout expects. */
async function resolves(
  address: string,
  ids: string[],
  roots: readonly string[],
  mayHaveMoved: boolean,
): Promise<boolean> {
  const target = targetOf(address, ids);
  if (target.kind !== 'code') return target.kind !== 'external' || !address.startsWith('lab:');
  for (const root of roots) {
    const place = await locate(new TreeFiles(root), target.path, target.names);
    if (place?.path !== target.path && !mayHaveMoved) continue;
    if (place && (place.definition || target.names.length === 0)) return true;
  }
  return false;
}

/** A handout that names a hidden check cannot be read in a student's copy. */
export async function hiddenInHandout(course: Course): Promise<string[]> {
  const hidden = course.assignment.checks.filter((check) => check.hidden).map(({ id }) => id);
  const mistakes = (await stepsOf(course)).flatMap(({ file, step }) =>
    step.checks.filter((id) => hidden.includes(id)).map((id) => messages.hiddenInHandout(file, id)),
  );
  return [...new Set(mistakes)];
}

/** A link may lead into any of the trees at `roots`, since students write some files themselves. */
export async function mistakesInHandout(
  course: Course,
  roots: readonly string[],
): Promise<string[]> {
  const mistakes = [...(await handoutMistakes(course)), ...(await hiddenInHandout(course))];
  const steps = await stepsOf(course);
  for (const { file, step, ids } of steps) {
    if (steps.some((other) => !other.ids.includes(step.id)))
      mistakes.push(messages.untranslated(file));
    for (const address of addressesIn(step, 'link'))
      if (!(await resolves(address, ids, roots, course.base !== undefined)))
        mistakes.push(messages.deadLink(file, address));
  }
  return [...new Set(mistakes)];
}
