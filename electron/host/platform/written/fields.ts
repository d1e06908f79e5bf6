/** Checks a written file's fields, and gives advice in place of the validator's own messages. */
import { toAsciiDigits } from '../../../protocol/digits.ts';
import type { z } from '../../../protocol/schema.ts';
import { closestName } from '../closest-name.ts';
import { messages } from './messages.ts';

export type FieldPath = readonly PropertyKey[];

export interface FieldMistake {
  readonly path: FieldPath;
  readonly advice: string;
  /** Whether the advice names the field itself. */
  readonly namesField?: boolean;
}

function adviceOn(issue: z.core.$ZodRawIssue): string {
  if (issue.input === undefined) return messages.addField(String(issue.path?.at(-1)));
  if (issue.input === null) return messages.noValue;
  switch (issue.code) {
    case 'invalid_type': {
      const kind = issue.expected === 'record' ? 'object' : issue.expected;
      return (
        Object.entries(messages.kinds).find(([name]) => name === kind)?.[1] ?? messages.badValue
      );
    }
    case 'invalid_value':
      return messages.oneOf(issue.values.join(', '));
    case 'too_small':
      if (issue.origin !== 'number') return messages.notEmpty;
      return (issue.inclusive ? messages.atLeast : messages.above)(Number(issue.minimum));
    case 'too_big':
      return (issue.origin === 'number' ? messages.atMost : messages.tooLong)(
        Number(issue.maximum),
      );
    default:
      return messages.badValue;
  }
}

export function unknownField(path: FieldPath, known: readonly string[]): FieldMistake {
  const field = String(path.at(-1));
  const meant = closestName(field, known);
  const help = meant ? messages.didYouMean(meant) : messages.knownFields(known.join(', '));
  return { path, advice: `${messages.unknownField(field)} ${help}`, namesField: true };
}

/** The number or truth value that a text such as `"15"` spells, or else the value itself. */
export function unquoted(value: unknown): unknown {
  const text = typeof value === 'string' ? toAsciiDigits(value).trim().toLowerCase() : '';
  if (/^-?\d+(\.\d+)?$/.test(text)) return Number(text);
  return text === 'true' || text === 'false' ? text === 'true' : value;
}

type Fields = Record<PropertyKey, unknown>;

function valueAt(json: unknown, path: FieldPath): unknown {
  return path.reduce((inner, key) => (inner as Fields | undefined)?.[key], json);
}

/** Takes needless quotes off a value in `json`. Returns whether there were any. */
function fixQuotes(json: unknown, issue: z.core.$ZodIssue): boolean {
  if (issue.code !== 'invalid_type' || issue.expected === 'string') return false;
  const [written, { path }] = [valueAt(json, issue.path), issue];
  if (unquoted(written) === written) return false;
  (valueAt(json, path.slice(0, -1)) as Fields)[path[path.length - 1]] = unquoted(written);
  return true;
}

/** A message that the schema gives for itself is kept. */
export function checkFields<T>(
  schema: z.ZodType<T>,
  json: unknown,
): { value: T } | { mistakes: FieldMistake[] } {
  // Only a raw issue has the schema, and so the names of the fields that it knows.
  const knownBeside = new Map<readonly string[], string[]>();
  const result = schema.safeParse(json, {
    error(issue) {
      if (issue.code === 'unrecognized_keys')
        knownBeside.set(issue.keys, Object.keys((issue.inst as z.ZodObject).shape));
      return adviceOn(issue);
    },
  });
  if (result.success) return { value: result.data };
  if (result.error.issues.filter((issue) => fixQuotes(json, issue)).length > 0)
    return checkFields(schema, json);

  const meant = new Set<string>();
  const mistakes = result.error.issues.flatMap((issue): FieldMistake[] => {
    const { path, message } = issue;
    const known = issue.code === 'unrecognized_keys' && knownBeside.get(issue.keys);
    if (!known)
      return [
        { path, advice: message, namesField: message === messages.addField(String(path.at(-1))) },
      ];
    for (const key of issue.keys) meant.add(String([...path, closestName(key, known)]));
    return issue.keys.map((key) => unknownField([...path, key], known));
  });
  // A misspelt field is not also reported as missing.
  const isMissing = ({ path }: FieldMistake): boolean => valueAt(json, path) === undefined;
  return {
    mistakes: mistakes.filter((each) => !(meant.has(String(each.path)) && isMissing(each))),
  };
}
