/** The make variables that were typed in the window for a tree. */
import { MAKE_VIEW, type MakeVariables, parseMakeVariables } from '../../protocol/build.ts';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import type { Preferences } from '../platform/preferences.ts';
import { quoted } from './core/errors.ts';
import { messages } from './core/messages.ts';

const Stored = z.object({ version: z.literal(MAKE_VIEW.version), value: z.string() });

/** Throws `LabError` if they are mistyped: a build without them would be taken for one with them. */
export function makeVariablesOf(preferences: Preferences, root: string): MakeVariables {
  let typed = '';
  try {
    typed = Stored.parse(JSON.parse(preferences.loadView(root, MAKE_VIEW.key) ?? '')).value;
  } catch {
    // None are stored, or the window cannot read them either and shows none.
  }
  const variables = parseMakeVariables(typed);
  if (!variables) throw new LabError('invalid', messages.badVariables(quoted(typed)));
  return variables;
}
