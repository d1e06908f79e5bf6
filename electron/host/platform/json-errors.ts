/** Says where a JSON file is wrong, in terms that whoever typed it can act on. */
import { parse, type ParseError, printParseErrorCode } from 'jsonc-parser';
import { hexDigits } from '../../../emulator/hex.ts';
import { z } from '../../protocol/schema.ts';
import { messages } from './messages.ts';

/** The parser points at a whole string, but the error in it comes just after this part. */
const VALID_STRING_START = /^"(?:[^"\\\p{Cc}]|\\["\\/bfnrt]|\\u[\da-fA-F]{4})*(?=[\\\p{Cc}]|$)/u;

export function describeSyntaxError(text: string): string {
  const errors: ParseError[] = [];
  try {
    parse(text, errors, { disallowComments: true, allowTrailingComma: false });
  } catch {
    // The parser recurses, and overflows the stack on very deep nesting.
  }
  if (errors.length === 0 || text.trim() === '') return messages.notJson;
  const [{ offset: start, length, error }] = errors;
  const offset =
    start + (VALID_STRING_START.exec(text.slice(start, start + length))?.[0].length ?? 0);
  const lines = text.slice(0, offset).split('\n');
  const [line, column] = [lines.length, lines[lines.length - 1].length + 1];
  if (offset === text.length) return messages.jsonEnds(line, column);
  const isWord = printParseErrorCode(error) === 'InvalidSymbol';
  const found = text.slice(offset, offset + (isWord ? Math.min(length, 40) : 1));
  const invisible = /[\p{C}\p{Z}]/u.exec(found)?.[0].codePointAt(0);
  const code = invisible !== undefined && hexDigits(invisible, 4).toUpperCase();
  return messages.jsonUnexpected(line, column, code ? `U+${code}` : `'${found}'`);
}

export function describeSchemaErrors({ issues }: z.ZodError): string {
  return issues
    .toSorted((a, b) => a.path.length - b.path.length)
    .map(({ path, message }) =>
      path.length > 0
        ? messages.fieldError(z.core.toDotPath(path), message)
        : messages.schemaError(message),
    )
    .join('\n');
}
