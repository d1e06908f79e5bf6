/** The course's handout. */
import { CheckId } from './checks.ts';
import { Language } from './language.ts';
import { count, treePath, z } from './schema.ts';

export const HandoutBlock = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('text'), markdown: z.string() }),
  /** Both are Markdown. The answer is null if it is hidden or the handout has none. */
  z.object({ kind: z.literal('question'), question: z.string(), answer: z.string().nullable() }),
]);
export type HandoutBlock = z.infer<typeof HandoutBlock>;

export const HandoutStep = z.object({
  /** Its file's name, which is the same in every language. */
  id: z.string(),
  /** One line of Markdown. */
  title: z.string(),
  /** The heading that it is under in the list of steps. May be empty. */
  part: z.string(),
  checks: z.array(CheckId),
  blocks: z.array(HandoutBlock),
});
export type HandoutStep = z.infer<typeof HandoutStep>;

export const Handout = z.object({
  /** The requested language, unless the handout lacks it. */
  language: Language,
  steps: z.array(HandoutStep),
});
export type Handout = z.infer<typeof Handout>;

export const HandoutPicture = z.discriminatedUnion('kind', [
  /** Not sanitised: the window draws only the parts that it knows to be safe. */
  z.object({ kind: z.literal('svg'), source: z.string() }),
  /** A PNG or a JPEG, as a `data:` address. */
  z.object({ kind: z.literal('bitmap'), address: z.string().startsWith('data:image/') }),
]);
export type HandoutPicture = z.infer<typeof HandoutPicture>;

export const CodeLocation = z.object({
  path: treePath,
  /** Null if no name was asked for, or the tree defines none of them. */
  definition: z.object({ line: count, column: count, length: count }).nullable(),
});
export type CodeLocation = z.infer<typeof CodeLocation>;

export const HANDOUT_REQUESTS = {
  'handout.read': { params: z.object({ language: Language }), result: Handout },
  /** `name` is relative to the folder of that language. */
  'handout.picture': {
    params: z.object({ language: Language, name: treePath }),
    result: HandoutPicture,
  },
  /** Where a link leads in the open tree. `names` are alternatives. Null if there is no such file. */
  'handout.locate': {
    params: z.object({ path: treePath, names: z.array(z.string().min(1).max(200)).max(20) }),
    result: CodeLocation.nullable(),
  },
} as const;
