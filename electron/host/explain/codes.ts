/** All that the emulator reports as a code with its facts. */
import type { DebugProblem } from '../../../emulator/debug/debug-error.ts';
import type { HaltDetail } from '../../../emulator/debug/halt.ts';
import type { EventFacts } from '../../../emulator/debug/timeline/timeline.ts';
import type {
  FrameChange,
  FrameHistoryLimit,
} from '../../../emulator/debug/timeline/frame-history.ts';
import type { FormatProblem } from '../../../emulator/inspect/byte-reader.ts';
import type { MissingValue } from '../../../emulator/inspect/values.ts';
import type { FrameUse, ViewLimit } from '../../../emulator/kernel/heatmap/types.ts';
import type { LayoutProblem } from '../../../emulator/kernel/layout.ts';

export type InspectorFacts = FrameUse | ViewLimit | LayoutProblem | FormatProblem | MissingValue;
export type DebuggerFacts =
  DebugProblem | HaltDetail | EventFacts | FrameChange | FrameHistoryLimit;
export type Facts = InspectorFacts | DebuggerFacts;

export type Message<Given> = string | ((facts: Given, explain: (inner: Facts) => string) => string);

/** One language's message for each code. */
export type Catalogue<Union extends Facts> = {
  readonly [Code in Union['code']]: Message<Union & { code: Code }>;
};
