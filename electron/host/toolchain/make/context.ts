import type { Budget } from '../core/errors.ts';
import type { Files } from '../core/sources.ts';
import type { Scope } from './variables.ts';

/** What make's built-in functions may use. */
export interface MakeContext {
  readonly files: Files;
  readonly budget: Budget;
  /** `$(shell)` commands whose output is not known. See `shell-function.ts`. */
  readonly unknownCommands: string[];
  /** Calls back into the reader of the Makefile. */
  readonly hooks: { evaluate(text: string, scope: Scope): void; warn(message: string): void };
  expand(text: string, scope: Scope): string;
}
