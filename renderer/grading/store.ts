import { create } from 'zustand';
import type { GradeRow, GradingState } from '../../electron/protocol/grading.ts';
import { z } from '../../electron/protocol/schema.ts';
import { attempt } from '../core/attempt.ts';
import { onEvent, request } from '../core/connection.ts';
import { joinHostPath } from '../core/host-paths.ts';
import { remembered } from '../core/stored-view.ts';

/** As typed. An empty one takes its default. */
const Paths = z.object({
  folder: z.string(),
  base: z.string(),
  course: z.string(),
  out: z.string(),
});
export type Paths = z.infer<typeof Paths>;

interface Screen extends GradingState {
  open: boolean;
  paths: Paths;
  /** The name of the row whose detail is shown. */
  chosen: string | null;
}

export const useGrading = create<Screen>(() => ({
  open: false,
  paths: { folder: '', base: '', course: '', out: '' },
  chosen: null,
  phase: 'idle',
  job: null,
  rows: [],
  skipped: [],
  reports: null,
  error: null,
}));

const memory = remembered(
  { scope: 'app', key: 'grading' },
  1,
  z.object({ open: z.boolean(), paths: Paths }),
);

function remember(changes: Partial<Pick<Screen, 'open' | 'paths'>>): void {
  useGrading.setState(changes);
  const { open, paths } = useGrading.getState();
  memory.save({ open, paths });
}

export function isDone({ status }: GradeRow): boolean {
  return status !== 'waiting' && status !== 'running';
}

export function followGrading(): void {
  onEvent('grading.state', (state) => useGrading.setState(state));
  onEvent('grading.row', (fresh) =>
    useGrading.setState(({ rows }) => ({
      rows: rows.map((row) => (row.name === fresh.name ? fresh : row)),
    })),
  );
  attempt(restoreGrading());
}

/** After a reload the screen comes back as it was. After a new start of the lab, only its paths do. */
async function restoreGrading(): Promise<void> {
  const stored = await memory.load();
  if (!stored) return;
  useGrading.setState({ paths: stored.paths });
  // Where grading is not allowed, there is nothing to come back to.
  const state = stored.open && (await request('grading.state', {}).catch(() => null));
  if (state && state.phase !== 'idle') useGrading.setState({ ...state, open: true });
}

export async function openGrading(): Promise<void> {
  useGrading.setState(await request('grading.state', {}));
  remember({ open: true });
}

export function closeGrading(): void {
  remember({ open: false });
}

export function setPath(name: keyof Paths, value: string): void {
  useGrading.setState(({ paths }) => ({ paths: { ...paths, [name]: value } }));
}

export function usualOut(folder: string): string {
  return folder.trim() && joinHostPath(folder.trim(), 'grades').replace(/^(~\/.*)\\/, '$1/');
}

export async function startGrading(retry: boolean): Promise<void> {
  const { paths } = useGrading.getState();
  const [base, course] = [paths.base.trim(), paths.course.trim()];
  remember({ paths });
  await request('grading.start', {
    folder: paths.folder.trim(),
    out: paths.out.trim() || usualOut(paths.folder),
    ...(base && { base }),
    ...(course && { course }),
    retry,
  });
}

export async function stopGrading(): Promise<void> {
  await request('grading.stop', {});
}
