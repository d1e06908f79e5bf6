import type { HandInPlan } from '../../electron/protocol/hand-in.ts';
import { z } from '../../electron/protocol/schema.ts';
import { storedView } from '../core/index.ts';

const FormValues = z.object({
  ids: z.array(z.string()).length(2),
  source: z.enum(['written', 'brought']),
  report: z.string(),
  folder: z.string(),
  /** Tells the phases apart, since each has its own report. */
  zipName: z.string().optional(),
});
export type FormValues = z.infer<typeof FormValues>;

/** What the form held last time, since most students hand in more than once. */
export const storedValues = storedView({ scope: 'workspace', key: 'hand-in' }, 1, FormValues);

/** What the form starts with. Another phase's report, or a partner for work done alone, is left out. */
export function firstValues(plan: HandInPlan, previous: FormValues | null): FormValues {
  const { zipName, folder, alone } = plan;
  const empty: FormValues = { ids: ['', ''], source: 'written', report: '', folder, zipName };
  if (!previous) return empty;
  if ((previous.zipName ?? zipName) === zipName) return { ...previous, zipName };
  return {
    ...empty,
    ids: alone ? previous.ids.with(1, '') : previous.ids,
    folder: previous.folder,
  };
}
