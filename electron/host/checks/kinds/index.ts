import type { Check } from '../../course/assignment.ts';
import type { CheckKind } from '../test-kernel.ts';
import { boot } from './boot.ts';
import { callLocks, callResults } from './calls/call-results.ts';
import { ownProgram } from './calls/own-program.ts';
import { command } from './command.ts';
import { interleaving } from './interleaving.ts';
import { largeFork } from './large-fork.ts';
import { fullMemory, leaks } from './memory.ts';
import { program } from './program.ts';
import { readOnlyCode } from './read-only-code.ts';
import { counters } from './refcounts.ts';
import { schedule } from './schedule/schedule.ts';
import { flag, sharing } from './sharing.ts';
import { studentTest } from './student-test.ts';

/** The kinds of check that a manifest can ask for. `build` needs no kernel, and is not here. */
export const KINDS: { [Kind in Exclude<Check['kind'], 'build'>]: CheckKind<Kind> } = {
  boot,
  program,
  command,
  refcounts: counters,
  'pte-flag': flag,
  sharing,
  'large-fork': largeFork,
  'student-test': studentTest,
  'read-only-code': readOnlyCode,
  'full-memory': fullMemory,
  leaks,
  interleaving,
  'call-results': callResults,
  'call-locks': callLocks,
  'own-program': ownProgram,
  schedule,
};
