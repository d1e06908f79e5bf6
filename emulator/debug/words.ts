/** Packs an event's facts into the `text` of a `TimelineEvent`. */
import type { NamedProcess } from '../inspect/types.ts';
import type { EventFacts } from './timeline/event-facts.ts';

const pack = (facts: EventFacts): string => JSON.stringify(facts);

export const words = {
  forks: (process: NamedProcess, child: number) => pack({ code: 'forks', process, child }),
  becomes: (process: NamedProcess) => pack({ code: 'becomes', process }),
  exits: (process: NamedProcess, status: number) => pack({ code: 'exits', process, status }),
  faults: (process: NamedProcess, page: string, keepsFrame: boolean) =>
    pack({ code: 'faults', process, page: Number(page), keepsFrame }),
  getsCopy: (process: NamedProcess, page: string, byKernel: boolean) =>
    pack({ code: 'getsCopy', process, page: Number(page), byKernel }),
  freed: (count: number) => pack({ code: 'freed', count }),
};
