import type { NamedProcess } from '../../inspect/types.ts';

export type EventFacts =
  | { code: 'forks'; process: NamedProcess; child: number }
  | { code: 'becomes'; process: NamedProcess }
  | { code: 'exits'; process: NamedProcess; status: number }
  | { code: 'faults'; process: NamedProcess; page: number; keepsFrame: boolean }
  | { code: 'getsCopy'; process: NamedProcess; page: number; byKernel: boolean }
  | { code: 'freed'; count: number };
