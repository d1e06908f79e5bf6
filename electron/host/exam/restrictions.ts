/** What a window may ask during an exam. A request that is not named here is refused. */
import { LabError } from '../../protocol/errors.ts';
import type { Handlers } from '../connection.ts';
import type { ExamPolicy } from './policy.ts';
import { words } from './words.ts';

/** These reach the open workspace and the machine, and no other folder. */
const ALLOWED =
  /^(lab\.state|(settings|view|files|machine|console|memory|checks|audit|debug|symbols|handout|history|handIn|exam)\..*)$/;

function refuse(message: string): never {
  throw new LabError('invalid', message);
}

export function restrictedForExam(handlers: Handlers, policy: ExamPolicy): Handlers {
  const refused = Object.keys(handlers)
    .filter((name) => !ALLOWED.test(name))
    .map((name) => [name, () => refuse(words.notInExam)]);
  return {
    ...handlers,
    ...(Object.fromEntries(refused) as Partial<Handlers>),
    'audit.hint': (params) => (params.level < policy.hints ? handlers['audit.hint'](params) : null),
    'checks.run': policy.checks ? handlers['checks.run'] : () => refuse(words.noChecks),
  };
}
