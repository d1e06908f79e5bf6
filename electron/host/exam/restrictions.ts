/** The requests that a window may make during an exam. All others are refused. */
import { LabError } from '../../protocol/errors.ts';
import type { Handlers } from '../platform/connection.ts';
import type { Exam } from './exam.ts';
import { messages } from './messages.ts';

/** These requests reach the open workspace and the machine, and no other folder. */
const ALLOWED =
  /^(lab\.state|(settings|view|files|machine|console|memory|checks|audit|debug|symbols|handout|history|handIn|exam)\..*)$/;

/** Files in these folders can point to any other folder. Matches Windows' and macOS's aliases too. */
const RESERVED = /(^|\/)(\.git|\.xv6lab|git~\d|xv6lab~\d)[. ]*(:[^/]*)?(\/|$)/i;

function refuse(message: string): never {
  throw new LabError('invalid', message);
}

export function restrictedForExam(handlers: Handlers, exam: Exam): Handlers {
  const { policy } = exam;
  /** Wraps the handler of a request that changes the tree. */
  const guarded =
    <P extends object, R>(handler: (params: P) => R, ...paths: (keyof P)[]) =>
    (params: P): R => {
      exam.requireTimeLeft();
      if (paths.some((key) => RESERVED.test(String(params[key])))) refuse(messages.notInExam);
      return handler(params);
    };
  const refused = Object.keys(handlers)
    .filter((name) => !ALLOWED.test(name))
    .map((name) => [name, () => refuse(messages.notInExam)]);
  return {
    ...handlers,
    ...(Object.fromEntries(refused) as Partial<Handlers>),
    'files.write': guarded(handlers['files.write'], 'path'),
    'files.create': guarded(handlers['files.create'], 'path'),
    'files.rename': guarded(handlers['files.rename'], 'from', 'to'),
    'files.delete': guarded(handlers['files.delete'], 'path'),
    'files.restore': guarded(handlers['files.restore']),
    'history.restore': guarded(handlers['history.restore']),
    'audit.hint': (params) => (params.level < policy.hints ? handlers['audit.hint'](params) : null),
    'checks.run': policy.checks ? handlers['checks.run'] : () => refuse(messages.noChecks),
  };
}
