/** Reads a handout's folder, and nothing outside it. */
import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import type { Handout, HandoutPicture } from '../../protocol/handout.ts';
import { Language } from '../../protocol/language.ts';
import { z } from '../../protocol/schema.ts';
import { toAsciiDigits } from '../../protocol/digits.ts';
import { unlessMissing, withSubject } from '../platform/system-errors.ts';
import { isInside } from '../workspace/sources.ts';
import { decodeText } from '../platform/text-encoding.ts';
import { readWrittenFile } from '../platform/written/written-file.ts';
import { parseStep } from './step.ts';
import { messages } from './messages.ts';

const FORMAT = { version: 1, schema: z.object({}) };
const MAX_STEPS = 100;
const MAX_KIBIBYTES = { text: 64, svg: 256, bitmap: 4096 };
const SIGNATURES = { 'image/png': '89504e470d0a1a0a', 'image/jpeg': 'ffd8ff' };

const byNumber = new Intl.Collator('en', { numeric: true });

/** The real path of `name`, after following links. Throws if it is outside `folder`. */
async function resolveInside(folder: string, name: string): Promise<string> {
  const file = path.resolve(folder, name);
  // Checked before any disk access: on Windows, merely looking up some paths uses the network.
  if (isInside(path.resolve(folder), file) && !name.includes('\0')) {
    const real = await realpath(file);
    if (isInside(await realpath(folder), real)) return real;
  }
  throw new LabError('invalid', messages.outside(name));
}

async function checkedFile(folder: string, name: string, kibibytes: number): Promise<string> {
  const file = await resolveInside(folder, name);
  const stats = await stat(file);
  if (!stats.isFile()) throw new LabError('invalid', messages.notAFile(name));
  if (stats.size > kibibytes * 1024)
    throw new LabError('too-large', messages.tooLarge(name, kibibytes));
  return file;
}

function readBytes(folder: string, name: string, kibibytes: number): Promise<Buffer> {
  const bytes = checkedFile(folder, name, kibibytes).then((file) => readFile(file));
  return withSubject(name, bytes);
}

async function readText(folder: string, name: string, kibibytes: number): Promise<string> {
  const decoded = decodeText(await readBytes(folder, name, kibibytes));
  if (!decoded) throw new LabError('invalid', messages.notText(name));
  // Windows-1256 has no Persian yeh, so its writers use the Arabic one.
  return decoded.format.encoding === 'Windows-1256'
    ? decoded.text.replaceAll('ي', 'ی')
    : decoded.text;
}

async function stepFiles(folder: string, language: Language): Promise<string[]> {
  const languageFolder = await unlessMissing(resolveInside(folder, language));
  const names = (languageFolder && (await unlessMissing(readdir(languageFolder)))) || [];
  // Editors and archivers leave junk files whose names begin with these characters.
  const steps = names.filter((name) => /^[^.~].*\.md$/i.test(name));
  if (steps.length > MAX_STEPS)
    throw new LabError('too-large', messages.tooManySteps(path.join(folder, language), MAX_STEPS));
  return steps.sort((one, other) => byNumber.compare(toAsciiDigits(one), toAsciiDigits(other)));
}

/** With `checks`, a step may name only those. */
export async function readHandout(
  folder: string,
  wanted: Language,
  checks?: readonly string[],
): Promise<Handout> {
  const manifest = await unlessMissing(checkedFile(folder, 'handout.json', MAX_KIBIBYTES.text));
  if (manifest) await readWrittenFile(manifest, FORMAT);
  for (const language of new Set([wanted, ...Language.options])) {
    const steps = [];
    for (const id of await stepFiles(folder, language)) {
      const name = `${language}/${id}`;
      const text = await readText(folder, name, MAX_KIBIBYTES.text);
      steps.push({ id: id.normalize(), ...parseStep(name, text, checks) });
    }
    if (steps.length > 0) return { language, steps };
  }
  throw new LabError('not-found', messages.missing(folder));
}

export async function readPicture(
  folder: string,
  language: Language,
  picture: string,
): Promise<HandoutPicture> {
  const name = `${language}/${picture}`;
  if (/\.svg$/i.test(name))
    return { kind: 'svg', source: await readText(folder, name, MAX_KIBIBYTES.svg) };
  const bytes = await readBytes(folder, name, MAX_KIBIBYTES.bitmap);
  const start = bytes.toString('hex', 0, 8);
  const type = Object.entries(SIGNATURES).find(([, mark]) => start.startsWith(mark))?.[0];
  if (!type) throw new LabError('invalid', messages.notAPicture(name));
  return { kind: 'bitmap', address: `data:${type};base64,${bytes.toString('base64')}` };
}
