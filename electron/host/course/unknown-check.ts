import { closestName } from '../platform/closest-name.ts';
import { messages as written } from '../platform/written/messages.ts';
import { messages } from './messages.ts';

/** What to tell someone who named a check that is not among `known`. */
export function unknownCheck(id: string, known: readonly string[]): string {
  const meant = closestName(id, known);
  if (meant === undefined) return messages.unknownCheck(id, known.join(', '));
  return `${messages.noSuchCheck(id)} ${written.didYouMean(meant)}`;
}
