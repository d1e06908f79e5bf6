/** Reads a whole handout as the window will, in every language and with its pictures. */
import { marked } from 'marked';
import type { HandoutStep } from '../../protocol/handout.ts';
import { unescaped } from '../../protocol/handout-links.ts';
import { Language } from '../../protocol/language.ts';
import type { Course } from '../course/course.ts';
import { toLabError } from '../platform/system-errors.ts';
import { readPicture } from './folder.ts';
import { readCourseHandout } from './handlers.ts';
import { messages } from './messages.ts';

/** A picture on the web is shown as its address, by design. */
const WEB_ADDRESS = /^([a-z][a-z\d+.-]*:|\/\/)/i;

/** The addresses of a step's pictures or links. */
export function addressesIn({ blocks }: HandoutStep, type: 'image' | 'link'): Set<string> {
  const addresses = new Set<string>();
  for (const block of blocks) {
    const markdown = block.kind === 'text' ? block.markdown : (block.answer ?? '');
    void marked.walkTokens(marked.lexer(markdown), (token) => {
      if (token.type === type) addresses.add(token.href);
    });
  }
  return addresses;
}

export async function handoutMistakes(course: Course): Promise<string[]> {
  const mistakes = new Set<string>();
  for (const wanted of Language.options) {
    try {
      const { language, steps } = await readCourseHandout(course, wanted);
      for (const step of steps) {
        for (const picture of addressesIn(step, 'image')) {
          if (WEB_ADDRESS.test(picture)) continue;
          await readPicture(course.handout, language, unescaped(picture)).catch((error: unknown) =>
            mistakes.add(messages.badPicture(`${language}/${step.id}`, toLabError(error).message)),
          );
        }
      }
    } catch (error) {
      mistakes.add(toLabError(error).message);
    }
  }
  return [...mistakes];
}
