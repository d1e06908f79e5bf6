import { runChecks } from '../../electron/host/checks/run-checks.ts';
import { SMALL_MEMORY } from './mutations.ts';

/** Options for `proveAssignment`: a small board, on this thread, where the emulator is already warm. */
export const QUICK_PROOF = {
  runner: runChecks,
  toolchain: 'embedded',
  edits: SMALL_MEMORY.map(([file, find, replace]) => ({ file, find: String(find), replace })),
} as const;
