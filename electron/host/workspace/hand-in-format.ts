/** How a hand-in made by the lab is marked, and how it names or includes its base. */
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import { buffer } from 'node:stream/consumers';
import { type FileSet, LAB_FOLDER } from './sources.ts';
import { decodeText } from '../platform/text-encoding.ts';

const COMMENT = /xv6lab hand-in \d+ base=([\da-f]+)(?: assignment=([a-z][a-z\d-]{0,39}))?/;
const MAX_COMMENT_BYTES = 128;

/** In the hand-in's folder, if its base is not the course's: a tree from an earlier phase, say. */
export const INCLUDED_BASE = `${LAB_FOLDER}/base.zip`;

/** The zip of the base that a hand-in includes. `comment` and `files` are the hand-in's. */
export function includedBase({
  comment,
  files,
}: {
  comment: string;
  files: FileSet;
}): Buffer | undefined {
  if (baseNamedIn(comment) === undefined) return undefined;
  return [...files].find(([name]) => name.slice(name.indexOf('/') + 1) === INCLUDED_BASE)?.[1];
}

/** The same for two copies of a tree that differ only in line ends or encodings. */
export function baseFingerprint(files: FileSet): string {
  const digest = createHash('sha256');
  for (const [name, data] of [...files].sort(([a], [b]) => (a < b ? -1 : 1)))
    digest
      .update(`${name}\0`)
      .update(decodeText(data, { strict: true })?.text ?? data)
      .update('\0');
  return digest.digest('hex').slice(0, 16);
}

/** Version 2 adds the assignment's id. */
export function commentFor(base: FileSet, assignment?: string): string {
  const named = `base=${baseFingerprint(base)}`;
  return assignment === undefined
    ? `xv6lab hand-in 1 ${named}`
    : `xv6lab hand-in 2 ${named} assignment=${assignment}`;
}

export function assignmentNamedIn(comment: string): string | undefined {
  return COMMENT.exec(comment)?.[2];
}

/** The base's fingerprint, or undefined for a zip that something else made. */
export function baseNamedIn(comment: string): string | undefined {
  return COMMENT.exec(comment)?.[1];
}

/** The end of a zip, which is where its comment is. */
export const commentIn = (zip: Buffer): string =>
  zip.subarray(-MAX_COMMENT_BYTES).toString('latin1');

/** The assignment that the hand-in in `file` names. Anything else, such as a folder, names none. */
export async function assignmentOfZip(file: string): Promise<string | undefined> {
  try {
    const stats = await stat(file);
    if (!stats.isFile()) return undefined;
    const start = Math.max(0, stats.size - MAX_COMMENT_BYTES);
    return assignmentNamedIn(commentIn(await buffer(createReadStream(file, { start }))));
  } catch {
    return undefined;
  }
}

export function isLabHandIn(zip: Buffer): boolean {
  return baseNamedIn(commentIn(zip)) !== undefined;
}
