/** Reads a whole handout as the window will, in every language and with its pictures. */
import { marked } from 'marked';
import type { HandoutStep } from '../../protocol/handout.ts';
import { Language } from '../../protocol/language.ts';
import type { Course } from '../course/course.ts';
import { toLabError } from '../platform/system-errors.ts';
import { readPicture } from './folder.ts';
import { readCourseHandout } from './handlers.ts';
import { messages } from './messages.ts';

/** A picture on the web is shown as its address, by design. */
const WEB_ADDRESS = /^([a-z][a-z\d+.-]*:|\/\/)/i;

function unescaped(address: string): string {
  try {
    return decodeURIComponent(address);
  } catch {
    return address;
  }
}

function picturesIn({ blocks }: HandoutStep): Set<string> {
  const pictures = new Set<string>();
  for (const block of blocks) {
    const markdown = block.kind === 'text' ? block.markdown : (block.answer ?? '');
    void marked.walkTokens(marked.lexer(markdown), (token) => {
      if (token.type === 'image' && !WEB_ADDRESS.test(token.href))
        pictures.add(unescaped(token.href));
    });
  }
  return pictures;
}

export async function handoutMistakes(course: Course): Promise<string[]> {
  const mistakes = new Set<string>();
  for (const wanted of Language.options) {
    try {
      const { language, steps } = await readCourseHandout(course, wanted);
      for (const step of steps) {
        for (const picture of picturesIn(step)) {
          await readPicture(course.handout, language, picture).catch((error: unknown) =>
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
