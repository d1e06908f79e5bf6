/** An assignment's `mistakes.json`: small edits to its solution, each of which a check must catch. */
import path from 'node:path';
import { z } from '../../protocol/schema.ts';
import { type Assignment, Id } from '../course/assignment.ts';
import { LookIn } from '../course/manifest-parts.ts';
import { unknownCheck } from '../course/unknown-check.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { readWrittenFile } from '../platform/written/written-file.ts';
import type { FileSet } from '../workspace/sources.ts';
import { messages } from './messages.ts';

const Edit = z.strictObject({ file: z.string(), find: z.string().min(1), replace: z.string() });
export type Edit = z.infer<typeof Edit>;

const Listed = z.strictObject({
  id: Id,
  /** For the reader of the file. */
  description: z.string().optional(),
  edits: z.array(Edit).min(1),
  check: z.string(),
  /** The lab must point at one of these. */
  function: LookIn.optional(),
});

const FORMAT = {
  version: 1,
  schema: z.strictObject({ version: z.literal(1), mistakes: z.array(Listed) }),
};

export interface Mistake extends Omit<z.infer<typeof Listed>, 'edits'> {
  /** The solution, with the mistake in it. */
  readonly files: FileSet;
}

const withPlainLineEnds = (text: string): string => text.replaceAll('\r\n', '\n');

/** `refuse` makes the error for an edit that cannot be made. */
export function withEdits(
  tree: FileSet,
  edits: readonly Edit[],
  refuse: (advice: string, at: PropertyKey[]) => Error = (advice) => new Error(advice),
): FileSet {
  const files = new Map(tree);
  for (const [index, { file, find, replace }] of edits.entries()) {
    const name = path.posix.normalize(file.replaceAll('\\', '/'));
    const data = files.get(name);
    const text = data && decodeText(data)?.text;
    if (text === undefined) throw refuse(messages.noFile(file), [index, 'file']);
    const pieces = withPlainLineEnds(text).split(withPlainLineEnds(find));
    if (pieces.length !== 2)
      throw refuse(messages.notOnce(file, pieces.length - 1), [index, 'find']);
    if (find === replace) throw refuse(messages.noChange, [index, 'replace']);
    files.set(name, Buffer.from(pieces.join(replace)));
  }
  return files;
}

/** An assignment with no such file lists none. No mistake may have one of the `reserved` ids. */
export async function readMistakes(
  { folder, checks }: Assignment,
  solution: FileSet,
  reserved: readonly string[],
): Promise<Mistake[]> {
  const written = await readWrittenFile(path.join(folder, 'mistakes.json'), FORMAT);
  if (!written) return [];
  const known = checks.map(({ id }) => id);
  const used = new Set(reserved);
  return written.value.mistakes.map(({ edits, ...mistake }, index) => {
    const refuse = (advice: string, at: PropertyKey[]): Error =>
      written.error({ path: ['mistakes', index, ...at], advice });
    if (used.has(mistake.id)) throw refuse(messages.repeatedId(mistake.id), ['id']);
    used.add(mistake.id);
    if (!known.includes(mistake.check)) throw refuse(unknownCheck(mistake.check, known), ['check']);
    const files = withEdits(solution, edits, (advice, at) => refuse(advice, ['edits', ...at]));
    return { ...mistake, files };
  });
}
