import type { SourcePosition } from '../inspect/dwarf/debug-info.ts';
import type { Wording } from '../inspect/words.ts';

export type HaltReason =
  | 'pause'
  | 'step'
  | 'breakpoint'
  | 'write'
  | 'cowFault'
  | 'panic'
  | 'finding'
  | 'moved'
  | 'start'
  | 'end';

/** A moment at which to stand still, and why. */
export interface Halt {
  readonly reason: HaltReason;
  readonly at: number;
  readonly hart: number;
  readonly detail?: Wording;
  /** Which of the lines at the hart's address is meant. */
  readonly line?: SourcePosition;
  /** For a `write`, the first watched address that it touches. */
  readonly address?: number;
}
