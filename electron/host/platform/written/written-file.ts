/** A JSON file that staff write by hand. Each mistake is reported with its line, and what to do about it. */
import { readFile, stat } from 'node:fs/promises';
import { findNodeAtLocation, getNodeValue, type JSONPath, type Node } from 'jsonc-parser';
import { LabError } from '../../../protocol/errors.ts';
import { z } from '../../../protocol/schema.ts';
import { closestName } from '../closest-name.ts';
import { messages as platform } from '../messages.ts';
import type { StoredFormat } from '../stored-json.ts';
import { unlessMissing } from '../system-errors.ts';
import { decodeText } from '../text-encoding.ts';
import {
  checkFields,
  type FieldMistake,
  type FieldPath,
  unknownField,
  unquoted,
} from './fields.ts';
import { messages } from './messages.ts';
import { resolveWritten } from './paths.ts';
import { type Mistake, otherCodePage, parseWritten, withPlainCharacters } from './syntax.ts';

const MAX_BYTES = 1 << 20;
const MAX_MISTAKES = 10;

export interface WrittenFile<T> {
  readonly value: T;
  /** For a mistake that the schema cannot see, such as the name of a file that does not exist. */
  error(mistake: FieldMistake): LabError;
  /** The full path that `written`, the value of that field, stands for. */
  resolve(field: FieldPath, written: string): string;
}

/** JSON would keep the later of two values without a word. */
function repeatedField(node: Node): [first: Node, again: Node] | undefined {
  const seen = new Map<unknown, Node[]>();
  for (const child of node.children ?? []) {
    const inner = repeatedField(child);
    if (inner) return inner;
    if (node.type !== 'object') continue;
    const [name, value] = child.children ?? [];
    const [firstName, firstValue] = seen.get(name.value) ?? [name, value];
    const [one, other] = [firstValue, value].map(
      (each) => firstValue !== value && JSON.stringify(getNodeValue(each)),
    );
    if (one !== other) return [firstName, name];
    seen.set(name.value, [name, value]);
  }
  return undefined;
}

/** A field that is missing is placed at the object that lacks it. */
function offsetOf(tree: Node, path: FieldPath): number {
  const node = findNodeAtLocation(tree, [...path] as JSONPath);
  if (!node) return offsetOf(tree, path.slice(0, -1));
  return node.parent?.type === 'property' ? node.parent.offset : node.offset;
}

function versionMistake(json: Record<string, unknown>, wanted: number): FieldMistake | undefined {
  if (Number.isInteger(json.version) && Number(json.version) >= 1) return undefined;
  const misspelt = Object.keys(json).find((key) => closestName(key, ['version']));
  if (!('version' in json) && misspelt) return unknownField([misspelt], ['version']);
  return { path: ['version'], advice: messages.addVersion(wanted), namesField: true };
}

function parseWrittenFile<T>(
  bytes: Uint8Array,
  file: string,
  format: StoredFormat<T>,
): WrittenFile<T> {
  const decoded = decodeText(bytes);
  if (!decoded) throw new LabError('invalid', messages.notText(file));
  const text = withPlainCharacters(decoded.text);
  const lineOf = (offset: number): number => text.slice(0, offset).split('\n').length;
  const errorAt = (...mistakes: Mistake[]): LabError => {
    const first = mistakes.slice(0, MAX_MISTAKES).sort((a, b) => a.offset - b.offset);
    const lines = first.map(({ offset, advice }) => messages.mistake(file, lineOf(offset), advice));
    return new LabError('invalid', lines.join('\n'));
  };

  const garbled = decoded.format.encoding === 'Windows-1256' && otherCodePage(text);
  if (garbled) throw errorAt(garbled);
  const tree = parseWritten(text);
  if ('advice' in tree) throw errorAt(tree);
  const [first, again] = repeatedField(tree) ?? [];
  if (first && again)
    throw errorAt({
      offset: again.offset,
      advice: messages.twice(again.value, lineOf(first.offset)),
    });

  const located = ({ path, advice, namesField }: FieldMistake): Mistake => {
    const field = z.core.toDotPath(namesField ? path.slice(0, -1) : path);
    return {
      offset: offsetOf(tree, path),
      advice: field ? messages.inField(advice, field) : advice,
    };
  };
  const error = (mistake: FieldMistake): LabError => errorAt(located(mistake));
  const json: Record<string, unknown> = getNodeValue(tree);
  json.version &&= unquoted(json.version);
  const badVersion = versionMistake(json, format.versionFor?.(json) ?? format.version);
  if (badVersion) throw error(badVersion);
  if (Number(json.version) > format.version)
    throw new LabError('conflict', platform.newerFormat(file));
  const checked = checkFields(format.schema, json);
  if ('mistakes' in checked) throw errorAt(...checked.mistakes.slice(0, MAX_MISTAKES).map(located));

  const resolve = (field: FieldPath, written: string): string => {
    const resolved = resolveWritten(file, written);
    if ('advice' in resolved) throw error({ path: field, advice: resolved.advice });
    return resolved.path;
  };
  return { value: checked.value, error, resolve };
}

/** Undefined when there is no file. */
export async function readWrittenFile<T>(
  file: string,
  format: StoredFormat<T>,
): Promise<WrittenFile<T> | undefined> {
  const stats = await unlessMissing(stat(file));
  if (!stats) return undefined;
  if (stats.size > MAX_BYTES)
    throw new LabError('too-large', messages.tooLarge(file, MAX_BYTES >> 20));
  return parseWrittenFile(await readFile(file), file, format);
}
