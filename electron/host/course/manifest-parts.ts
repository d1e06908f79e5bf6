/** The smaller schemas of `assignment.json`: texts, names, typed commands and assertions on events. */
import { HintTopic } from '../../protocol/checks.ts';
import { z } from '../../protocol/schema.ts';
import { messages } from './messages.ts';

const Translation = z.string({ error: () => messages.badText }).min(1);

/** A plain string is used for both languages. */
const inBoth = (text: unknown): unknown =>
  typeof text === 'string' ? { en: text, fa: text } : text;
const Translations = z.strictObject(
  { en: Translation, fa: Translation },
  { error: (issue) => (issue.code === 'unrecognized_keys' ? undefined : messages.badText) },
);
export const Text = z.preprocess(inBoth, Translations);

/** A list of one may be written without its brackets. */
function listOf<Item extends z.ZodType>(item: Item): z.ZodType<z.output<Item>[]> {
  return z.preprocess(
    (value) => (value === undefined || Array.isArray(value) ? value : [value]),
    z.array(item).min(1),
  );
}

/** The name of a function or of a system call. */
export const CName = z.string().regex(/^[A-Za-z_]\w{0,63}$/, { error: () => messages.badName });
/** Where to point when the lab finds no better line: one of these functions. */
export const LookIn = listOf(CName);

/** `text` stands for both languages, where a plain string has no place for `lookIn`. */
function spreadText(failure: unknown): unknown {
  if (typeof failure !== 'object' || !failure || !('text' in failure)) return inBoth(failure);
  const { text, ...rest } = failure;
  return { en: text, fa: text, ...rest };
}

export const Failure = z.preprocess(spreadText, Translations.extend({ lookIn: LookIn.optional() }));

/** For a kind of finding, or a cause of a panic, while one of some functions runs. */
export const Explanation = z.strictObject({ finding: HintTopic, during: LookIn, message: Text });

function isRegex(source: string): boolean {
  try {
    return Boolean(new RegExp(source));
  } catch {
    return false;
  }
}

/** A string is any text. `line` is a whole line, whatever its spacing. */
const Pattern = z.preprocess(
  (pattern) => (typeof pattern === 'string' ? { text: pattern } : pattern),
  z
    .strictObject({
      text: z.string().min(1).optional(),
      line: z.string().min(1).optional(),
      regex: z
        .string()
        .min(1)
        .refine(isRegex, { error: () => messages.badRegex })
        .optional(),
    })
    .refine((pattern) => Object.keys(pattern).length === 1, { error: () => messages.badPattern }),
);
export type Pattern = z.infer<typeof Pattern>;

/** xv6's shell reads at most 100 bytes, with the newline and a final zero. */
const MAX_LINE_BYTES = 98;
const MAX_LINES = 100;
const Line = z
  .string()
  .refine((line) => !/\p{Cc}/u.test(line) && Buffer.byteLength(line) <= MAX_LINE_BYTES, {
    error: () => messages.badLine(MAX_LINE_BYTES),
  });

const Command = z.strictObject({
  type: Line.pipe(z.string().trim().min(1)),
  input: listOf(Line).optional(),
  expect: listOf(Pattern).optional(),
  forbid: listOf(Pattern).optional(),
  status: z.number().int().optional(),
});
export type Command = z.infer<typeof Command>;
export const Commands = z.array(Command).min(1).max(MAX_LINES);

const PLAIN_EVENTS = [
  'page-fault',
  'load-fault',
  'store-fault',
  'allocation',
  'free',
  'copy',
  'system-call',
  'context-switch',
  'preemption',
] as const;
export type PlainEvent = (typeof PLAIN_EVENTS)[number];

/** The lab reads at most this much of a text from a program. */
const Mark = z.string().regex(/^[!-~]{1,31}$/, { error: () => messages.badMark });

const EventName = z
  .string()
  .refine(
    (name) => PLAIN_EVENTS.some((plain) => plain === name) || /^(call|mark):\S+$/.test(name),
    { error: () => messages.oneOf([...PLAIN_EVENTS, 'call:NAME', 'mark:NAME'].join(', ')) },
  );

const Bound = z.number().int().min(0).optional();

export const Assertion = z
  .strictObject({
    count: EventName.optional(),
    min: Bound,
    max: Bound,
    /** The first of each must come in this order. */
    order: z.array(EventName).optional(),
    from: Mark.optional(),
    to: Mark.optional(),
    /** Leaves out every process but the one that made the mark `from`. */
    sameProcess: z.boolean().optional(),
    /** Said after the lab's own account of what it counted. */
    message: Text.optional(),
    lookIn: LookIn.optional(),
  })
  .refine(
    ({ count, min, max, order }) =>
      order
        ? order.length > 1 &&
          new Set(order).size === order.length &&
          (count ?? min ?? max) === undefined
        : count && (min || max !== undefined) && (min ?? 0) <= (max ?? Infinity),
    { error: () => messages.badAssertion },
  )
  .refine(({ sameProcess, from }) => !sameProcess || from, { error: () => messages.needsFrom });
export type Assertion = z.infer<typeof Assertion>;

/** The names of the events that an assertion is about. */
export function eventsOf({ count, order = [] }: Assertion): string[] {
  return count === undefined ? order : [count];
}
