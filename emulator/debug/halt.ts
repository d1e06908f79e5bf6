import type { SourcePosition } from '../inspect/dwarf/debug-info.ts';
import type { Store } from '../view.ts';
import type { DebugProblem } from './debug-error.ts';

type HaltReason =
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

/** Text that the debugger's caller supplies, and gets back untouched. */
export type Label = () => string;

export type HaltDetail =
  | { code: 'nothingBefore' | 'processEnded' | 'noCaller' | 'aboutToPanic' }
  | { code: 'aboutToFault'; address: bigint }
  | { code: 'aboutToWrite'; hart: number; store: Store; old: bigint | null; label: Label }
  | { code: 'badCondition'; condition: string; problem: DebugProblem }
  | { code: 'neverWritten'; label: Label };

/** A moment at which to stop, and why. */
export interface Halt {
  readonly reason: HaltReason;
  readonly at: number;
  readonly hart: number;
  readonly detail?: HaltDetail | Label;
  /** Which of the lines at the hart's address to show. */
  readonly line?: SourcePosition;
  /** For a `write`, the first watched address that it touches. */
  readonly address?: number;
}
