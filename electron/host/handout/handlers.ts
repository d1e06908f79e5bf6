import { LabError } from '../../protocol/errors.ts';
import type { Handout, HANDOUT_REQUESTS } from '../../protocol/handout.ts';
import type { Language } from '../../protocol/language.ts';
import type { Handlers } from '../platform/connection.ts';
import type { Course } from '../course/course.ts';
import type { TreeFiles } from '../workspace/tree-files.ts';
import { readHandout, readPicture } from './folder.ts';
import { locate } from './locate.ts';
import { messages } from './messages.ts';

function withoutAnswers({ language, steps }: Handout): Handout {
  return {
    language,
    steps: steps.map((step) => ({
      ...step,
      blocks: step.blocks.map((block) =>
        block.kind === 'question' ? { ...block, answer: null } : block,
      ),
    })),
  };
}

/** The course's handout, whose steps may name only the assignment's checks. */
export function readCourseHandout(
  { handout: folder, assignment }: Course,
  language: Language,
): Promise<Handout> {
  return readHandout(
    folder,
    language,
    assignment.checks.map(({ id }) => id),
  );
}

function mentions({ steps }: Handout, picture: string): boolean {
  const text = JSON.stringify(steps);
  const spellings = [picture, encodeURI(picture), picture.replaceAll(' ', '%20')];
  return spellings.some((name) => text.includes(`(${name}`) || text.includes(`<${name}>`));
}

/** While `showAnswers` returns false, neither an answer nor a picture that only answers use is sent. */
export function handoutHandlers(
  files: () => TreeFiles,
  course: () => Promise<Course>,
  showAnswers: () => boolean = () => true,
): Pick<Handlers, keyof typeof HANDOUT_REQUESTS> {
  return {
    'handout.read': async ({ language }) => {
      const handout = await readCourseHandout(await course(), language);
      return showAnswers() ? handout : withoutAnswers(handout);
    },
    'handout.picture': async ({ language, name }) => {
      const folder = (await course()).handout;
      if (!showAnswers() && !mentions(withoutAnswers(await readHandout(folder, language)), name))
        throw new LabError('unavailable', messages.hidden(name));
      return readPicture(folder, language, name);
    },
    'handout.locate': ({ path, names }) => locate(files(), path, names),
  };
}
