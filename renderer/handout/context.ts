import { createContext } from 'react';
import type { Handout } from '../../electron/protocol/handout.ts';

/** What the links and pictures deep in a step need to know. */
export interface ReaderState {
  handout: Handout;
  goTo: (stepId: string) => void;
}

export const ReaderContext = createContext<ReaderState>({
  handout: { language: 'en', steps: [] },
  goTo: () => undefined,
});
