/**
 * A run in a file, with all that is needed to repeat and show it:
 *   | "xv6lab run\n" | format version: u32 | length: u32 | SHA-256 of the rest | gzip of MessagePack |
 */
import { decode, encode } from '@msgpack/msgpack';
import { createHash } from 'node:crypto';
import { readdir } from 'node:fs/promises';
import path from 'node:path';
import { promisify } from 'node:util';
import { gunzip, gzip } from 'node:zlib';
import { canWriteRegister } from '../../../emulator/cpu/numbered-registers.ts';
import type { Recipe as RunRecipe } from '../../../emulator/debug/recipe.ts';
import { BEHAVIOUR_VERSION, PCI_SLOTS, VIRTIO_SLOTS } from '../../../emulator/options.ts';
import { RAM_BASE } from '../../../emulator/view.ts';
import { hartId, moment, RECORDING_EXTENSION } from '../../protocol/debug.ts';
import { LabError } from '../../protocol/errors.ts';
import { hartCount } from '../../protocol/machine.ts';
import { FRAME_BYTES } from '../../protocol/memory.ts';
import { bytes, count, z } from '../../protocol/schema.ts';
import { describeSchemaErrors } from '../platform/json-errors.ts';
import { replaceFile } from '../platform/replace-file.ts';
import { toLabError } from '../platform/system-errors.ts';
import { VERSION } from '../platform/version.ts';
import { schemaLocale } from '../platform/messages.ts';
import { MIB, readLimited } from '../machine/build-files.ts';
import { messages } from './messages.ts';

const MAGIC = Buffer.from('xv6lab run\n');
const FORMAT_VERSION = 1;
const [VERSION_AT, LENGTH_AT, DIGEST_AT, BODY_AT] = [0, 4, 8, 40].map((at) => MAGIC.length + at);
/** The limit for the file, and for its unpacked contents. */
const MAX_BYTES = 256 * MIB;

const Stimulus = z.discriminatedUnion('kind', [
  z.object({ at: moment, kind: z.literal('input'), bytes }),
  z.object({ at: moment, kind: z.literal('skipTo'), time: count }),
  z.object({ at: moment, kind: z.literal('setDate'), date: count }),
  z.object({ at: moment, kind: z.literal('switchHart'), hart: hartId.nullable() }),
  z.object({ at: moment, kind: z.literal('load'), address: count.min(RAM_BASE), bytes }),
  z.object({
    ...{ at: moment, kind: z.literal('writeRegister'), hart: hartId, register: count },
    value: z.string().regex(/^\d{1,20}$/),
  }),
]);

const Drive = z.object({
  slot: count.max(VIRTIO_SLOTS - 1),
  length: count,
  readOnly: z.boolean().optional(),
});

const AbsentDevice = z.object({
  name: z.string().max(100),
  bus: z.enum(['virtio', 'pci']),
  slot: count.max(PCI_SLOTS - 1),
});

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
      // Behaviour 1 has none of these.
      behaviour: count.optional(),
      drives: z.array(Drive).optional(),
      absent: z.array(AbsentDevice).optional(),
      date: count.optional(),
    }),
    stimuli: z.array(Stimulus),
    instructions: moment,
  })
  .refine(
    ({ stimuli, instructions }) =>
      stimuli.every(({ at }, index) => at <= (stimuli.at(index + 1)?.at ?? instructions)),
    { error: () => messages.inputOutOfOrder },
  );

/** Read first, since the rest may have a different shape in another behaviour version. */
const Origin = z.object({ behaviour: count.min(1), release: z.string().max(100) });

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

type Written = Omit<Recording, 'recipe'> & { readonly recipe: RunRecipe };

function sha256(data: Uint8Array): Buffer {
  return createHash('sha256').update(data).digest();
}

export async function encodeRecording(
  recording: Written,
  behaviour = recording.recipe.options.behaviour ?? BEHAVIOUR_VERSION,
): Promise<Buffer> {
  const packed = encode({ behaviour, release: VERSION, ...recording }, { ignoreUndefined: true });
  if (packed.length > MAX_BYTES)
    throw new LabError('too-large', messages.runTooLarge(MAX_BYTES / MIB));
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
  const refuse = (message: string): LabError => new LabError('invalid', message);
  const damaged = (cause: string): LabError => refuse(messages.damaged(name, cause));
  if (!file.subarray(0, MAGIC.length).equals(MAGIC)) throw refuse(messages.notARecording(name));
  if (file.length < BODY_AT) throw damaged(messages.endsInHeader);
  const format = file.readUInt32LE(VERSION_AT);
  if (format !== FORMAT_VERSION) throw refuse(messages.otherFormat(name, format, FORMAT_VERSION));
  const [body, length] = [file.subarray(BODY_AT), file.readUInt32LE(LENGTH_AT)];
  if (body.length < length) throw damaged(messages.cutShort(file.length, BODY_AT + length));
  if (body.length > length || !sha256(body).equals(file.subarray(DIGEST_AT, BODY_AT)))
    throw damaged(messages.badChecksum);

  let stored: unknown;
  try {
    stored = decode(await promisify(gunzip)(body, { maxOutputLength: MAX_BYTES }));
  } catch {
    throw damaged(messages.cannotUnpack(MAX_BYTES / MIB));
  }
  const inLanguage = { error: schemaLocale.localeError };
  const origin = Origin.safeParse(stored, inLanguage);
  if (origin.success && origin.data.behaviour > BEHAVIOUR_VERSION) {
    const { release, behaviour } = origin.data;
    throw refuse(messages.otherBehaviour(name, release, behaviour, BEHAVIOUR_VERSION));
  }
  const contents = origin.success ? Contents.safeParse(stored, inLanguage) : origin;
  if (!contents.success) throw damaged(describeSchemaErrors(contents.error).slice(0, 300));
  const { recipe, hart } = contents.data;
  const named = recipe.stimuli.map((each) => ('hart' in each && each.hart) || 0);
  if (hart >= recipe.options.harts || named.some((each) => each >= recipe.options.harts))
    throw damaged(messages.unknownHart);
  const ramEnd = RAM_BASE + recipe.options.ramBytes;
  const isImpossible = (each: z.infer<typeof Stimulus>): boolean =>
    (each.kind === 'load' && each.address + each.bytes.length > ramEnd) ||
    (each.kind === 'writeRegister' && !canWriteRegister(each.register, BigInt(each.value)));
  if (recipe.stimuli.some(isImpossible)) throw damaged(messages.impossibleWrite);
  recipe.options.behaviour = origin.data?.behaviour;
  return contents.data;
}

export async function readRecording(file: string): Promise<Recording> {
  return decodeRecording(await readLimited(file, MAX_BYTES), path.basename(file));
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
