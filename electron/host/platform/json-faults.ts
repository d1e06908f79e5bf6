/** Says where a JSON file is wrong, in terms that whoever typed it can act on. */
import { messageOf } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import { messages } from './messages.ts';

function couldBeginJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch (error) {
    const message = messageOf(error);
    const position = / JSON at position (\d+)/.exec(message)?.[1];
    return message.startsWith('Unexpected end') || Number(position) >= text.length;
  }
}

/** V8 gives no position for an unexpected token, so the longest sound beginning is sought. */
function faultOffset(text: string): number {
  let [sound, faulty] = [0, text.length + 1];
  while (faulty - sound > 1) {
    const middle = (sound + faulty) >>> 1;
    if (couldBeginJson(text.slice(0, middle))) sound = middle;
    else faulty = middle;
  }
  return sound;
}

export function describeSyntaxFault(text: string): string {
  if (text.trim() === '') return messages.notJson;
  const offset = faultOffset(text);
  const lines = text.slice(0, offset).split('\n');
  const [line, column] = [lines.length, lines[lines.length - 1].length + 1];
  const code = text.codePointAt(offset);
  if (code === undefined) return messages.jsonEnds(line, column);
  const character = String.fromCodePoint(code);
  const found = /[\p{C}\p{Z}]/u.test(character)
    ? `U+${code.toString(16).toUpperCase().padStart(4, '0')}`
    : `'${character}'`;
  return messages.jsonFault(line, column, found);
}

export function describeSchemaFaults({ issues }: z.ZodError): string {
  return issues
    .toSorted((a, b) => a.path.length - b.path.length)
    .map(({ path, message }) =>
      path.length > 0
        ? messages.fieldFault(z.core.toDotPath(path), message)
        : messages.schemaFault(message),
    )
    .join('\n');
}
