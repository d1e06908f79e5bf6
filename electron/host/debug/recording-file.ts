/**
 * A run in a file, with all that is needed to repeat and show it:
 *   | "xv6lab run\n" | format version: u32 | length: u32 | SHA-256 of the rest | gzip of MessagePack |
 */
import { decode, encode } from '@msgpack/msgpack';
import { createHash } from 'node:crypto';
import { readdir, readFile, stat } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { BEHAVIOUR_VERSION } from '../../../emulator/debug/recipe.ts';
import { hartId, moment, RECORDING_EXTENSION } from '../../protocol/debug.ts';
import { LabError } from '../../protocol/errors.ts';
import { hartCount } from '../../protocol/machine.ts';
import { FRAME_BYTES } from '../../protocol/memory.ts';
import { bytes, count, z } from '../../protocol/schema.ts';
import { replaceFile } from '../replace-file.ts';
import { toLabError } from '../system-errors.ts';
import { VERSION } from '../version.ts';

const MAGIC = Buffer.from('xv6lab run\n');
const FORMAT_VERSION = 1;
const [VERSION_AT, LENGTH_AT, DIGEST_AT, BODY_AT] = [0, 4, 8, 40].map((at) => MAGIC.length + at);
const MIB = 1024 * 1024;
/** Of the file, and of what it unpacks to. */
const MAX_BYTES = 256 * MIB;

const Stimulus = z.discriminatedUnion('kind', [
  z.object({ at: moment, kind: z.literal('input'), bytes }),
  z.object({ at: moment, kind: z.literal('skipTo'), time: count }),
  z.object({ at: moment, kind: z.literal('switchHart'), hart: hartId.nullable() }),
]);

const Recipe = z
  .object({
    options: z.object({
      ramBytes: count
        .min(FRAME_BYTES)
        .max(1024 * MIB)
        .multipleOf(FRAME_BYTES),
      harts: hartCount,
      seed: z.number().int(),
      virtio: z.enum(['legacy', 'modern']),
      quantum: count,
      parking: z.boolean(),
      instructionsPerTick: count,
    }),
    stimuli: z.array(Stimulus),
    instructions: moment,
  })
  .refine(
    ({ stimuli, instructions }) =>
      stimuli.every(({ at }, index) => at <= (stimuli.at(index + 1)?.at ?? instructions)),
    'Its input is out of order',
  );

/** Read first, since the rest may have another shape when the behaviour is another. */
const Origin = z.object({ behaviour: count, release: z.string().max(100) });

const Contents = z.object({
  kernel: bytes,
  /** As it was at boot. */
  disk: bytes,
  programs: z.array(z.tuple([z.string(), bytes])),
  sources: z.array(z.tuple([z.string(), z.string()])),
  recipe: Recipe,
  finalHash: z.string().max(100),
  /** The moment that was shown, and the hart. */
  at: moment,
  hart: hartId,
});
export type Recording = z.infer<typeof Contents>;

type Written = Omit<Recording, 'recipe'> & { readonly recipe: object };

function sha256(data: Uint8Array): Buffer {
  return createHash('sha256').update(data).digest();
}

export async function encodeRecording(
  recording: Written,
  behaviour = BEHAVIOUR_VERSION,
): Promise<Buffer> {
  const packed = encode({ behaviour, release: VERSION, ...recording });
  if (packed.length > MAX_BYTES)
    throw new LabError('too-large', `The run is over the limit of ${MAX_BYTES / MIB} MB.`);
  const body = await promisify(gzip)(packed);
  const header = Buffer.alloc(BODY_AT);
  MAGIC.copy(header);
  header.writeUInt32LE(FORMAT_VERSION, VERSION_AT);
  header.writeUInt32LE(body.length, LENGTH_AT);
  sha256(body).copy(header, DIGEST_AT);
  return Buffer.concat([header, body]);
}

/** `name` is for messages. */
export async function decodeRecording(file: Buffer, name: string): Promise<Recording> {
  const refuse = (cause: string): LabError => new LabError('invalid', `${name} ${cause}`);
  if (!file.subarray(0, MAGIC.length).equals(MAGIC)) throw refuse('is not a recording of xv6 Lab.');
  if (file.length < BODY_AT) throw refuse('is damaged: it ends within its header.');
  const format = file.readUInt32LE(VERSION_AT);
  if (format !== FORMAT_VERSION)
    throw refuse(
      `is in format ${format}, and this xv6 Lab reads format ${FORMAT_VERSION}. Update it.`,
    );
  const [body, length] = [file.subarray(BODY_AT), file.readUInt32LE(LENGTH_AT)];
  if (body.length < length)
    throw refuse(`is damaged: it is cut short, at ${file.length} of ${BODY_AT + length} bytes.`);
  if (body.length > length || !sha256(body).equals(file.subarray(DIGEST_AT, BODY_AT)))
    throw refuse('is damaged: its contents do not match their checksum.');

  let stored: unknown;
  try {
    stored = decode(await promisify(gunzip)(body, { maxOutputLength: MAX_BYTES }));
  } catch {
    throw refuse(`is damaged: it cannot be unpacked, or holds over ${MAX_BYTES / MIB} MB.`);
  }
  const origin = Origin.safeParse(stored);
  if (origin.success && origin.data.behaviour !== BEHAVIOUR_VERSION) {
    const { release, behaviour } = origin.data;
    throw refuse(
      `was made by xv6 Lab ${release}, whose machine has behaviour ${behaviour}. This one has ` +
        `behaviour ${BEHAVIOUR_VERSION}, and would not repeat the run. Open it with that release.`,
    );
  }
  const contents = origin.success ? Contents.safeParse(stored) : origin;
  if (!contents.success)
    throw refuse(`is damaged: ${z.prettifyError(contents.error).slice(0, 300)}`);
  const { recipe, hart } = contents.data;
  const named = recipe.stimuli.map((each) => (each.kind === 'switchHart' && each.hart) || 0);
  if (hart >= recipe.options.harts || named.some((each) => each >= recipe.options.harts))
    throw refuse('is damaged: it names a hart that its machine does not have.');
  return contents.data;
}

export async function readRecording(file: string): Promise<Recording> {
  const stats = await stat(file);
  if (!stats.isFile()) throw new LabError('invalid', `${file} is not a file.`);
  if (stats.size > MAX_BYTES)
    throw new LabError('too-large', `${file} is over the limit of ${MAX_BYTES / MIB} MB.`);
  return decodeRecording(await readFile(file), path.basename(file));
}

export async function writeRecording(
  typed: string,
  recording: Written,
): Promise<{ path: string; byteCount: number }> {
  const file = isRecordingName(typed) ? typed : `${typed}.${RECORDING_EXTENSION}`;
  const data = await encodeRecording(recording);
  await replaceFile(file, data).catch((error: unknown) => {
    throw toLabError(error, file);
  });
  return { path: file, byteCount: data.length };
}

export async function listRecordings(folder: string): Promise<{ name: string; path: string }[]> {
  const children = await readdir(folder, { withFileTypes: true });
  return children
    .filter((child) => !child.isDirectory() && isRecordingName(child.name))
    .map(({ name }) => ({ name, path: path.join(folder, name) }))
    .sort((a, b) => a.name.localeCompare(b.name, undefined, { numeric: true }));
}

function isRecordingName(name: string): boolean {
  return name.toLowerCase().endsWith(`.${RECORDING_EXTENSION}`);
}
