import { z } from '../../electron/protocol/schema.ts';
import { storedView } from '../core/index.ts';

const FormValues = z.object({
  ids: z.array(z.string()).length(2),
  source: z.enum(['written', 'brought']),
  report: z.string(),
  folder: z.string(),
});
export type FormValues = z.infer<typeof FormValues>;

/** What the form held last time, since most students hand in more than once. */
export const storedValues = storedView({ scope: 'workspace', key: 'hand-in' }, 1, FormValues);
