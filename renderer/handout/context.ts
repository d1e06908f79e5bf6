import { createContext } from 'react';
import type { Handout } from '../../electron/protocol/handout.ts';

/** What the links and pictures deep in a step need to know. */
export interface Reading {
  handout: Handout;
  goTo: (stepId: string) => void;
}

export const ReadingContext = createContext<Reading>({
  handout: { language: 'en', steps: [] },
  goTo: () => undefined,
});
