import { z } from '../../electron/protocol/schema.ts';
import { remembered } from '../core/stored-view.ts';

const Answers = z.object({
  ids: z.array(z.string()).length(2),
  source: z.enum(['written', 'brought']),
  report: z.string(),
  folder: z.string(),
});
export type Answers = z.infer<typeof Answers>;

/** What the form held last time, since most students hand in more than once. */
export const storedAnswers = remembered({ scope: 'workspace', key: 'hand-in' }, 1, Answers);
