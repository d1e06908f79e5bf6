export type DebugProblem =
  | { code: 'replayStandsStill'; done: number; total: number }
  | { code: 'replayDiffers'; hash: string; wanted: string }
  | { code: 'needsOptimisedOut' | 'needsUnreadable' | 'dividesByZero' | 'endsTooSoon' }
  | { code: 'noAssignment' | 'noAddress' | 'noCalls' | 'needsUnassigned' | 'macroTooLarge' }
  | { code: 'macroArguments'; name: string; count: number }
  | { code: 'unexpected' | 'missing' | 'notNumber' | 'tooWide'; token: string }
  | { code: 'valueNotNumber' | 'noCast' | 'noType' | 'notPointer'; type: string }
  | { code: 'noRegister' | 'noVariable' | 'macroAmbiguous'; name: string }
  | { code: 'noOperator'; operator: string }
  | { code: 'noMember'; type: string; name: string }
  | { code: 'noElement'; type: string; index: number | bigint };

/** A request that the debugger cannot carry out. */
export class DebugError extends Error {
  override readonly name = 'DebugError';

  constructor(readonly facts: DebugProblem) {
    super(Object.values(facts).join(': '));
  }
}
