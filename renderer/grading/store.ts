import { create } from 'zustand';
import { parseMakeVariables } from '../../electron/protocol/build.ts';
import { LabError } from '../../electron/protocol/errors.ts';
import type { GradeRow, GradingState } from '../../electron/protocol/grading.ts';
import { z } from '../../electron/protocol/schema.ts';
import { joinHostPath, onEvent, request, showErrors, storedView } from '../core/index.ts';
import { messages } from './messages.ts';

/** As typed. An empty one takes its default. */
const Paths = z.object({
  folder: z.string(),
  base: z.string(),
  course: z.string(),
  out: z.string(),
  // A screen that release 0.1.0 stored has neither.
  roster: z.string().default(''),
  bases: z.string().default(''),
  make: z.string().default(''),
  assignment: z.string().default(''),
});
export type Paths = z.infer<typeof Paths>;

interface GradingStore extends GradingState {
  open: boolean;
  paths: Paths;
  /** The name of the row whose detail is shown. */
  selected: string | null;
  /** The key of the student whose marks are shown. */
  selectedStudent: string | null;
  view: 'submissions' | 'students' | 'similar';
  /** Marks that are typed but not saved, by student. They outlive a look at something else. */
  drafts: Record<string, Record<string, string | undefined> | undefined>;
}

export const useGrading = create<GradingStore>(() => ({
  open: false,
  paths: {
    folder: '',
    base: '',
    course: '',
    out: '',
    roster: '',
    bases: '',
    make: '',
    assignment: '',
  },
  selected: null,
  selectedStudent: null,
  view: 'submissions',
  drafts: {},
  phase: 'idle',
  job: null,
  assignment: null,
  rows: [],
  students: [],
  similar: [],
  scheme: { report: 0, defence: 0, hasLatePolicy: false },
  skipped: [],
  reports: null,
  error: null,
}));

const storedScreen = storedView(
  { scope: 'app', key: 'grading' },
  1,
  z.object({ open: z.boolean(), paths: Paths }),
);

function update(changes: Partial<Pick<GradingStore, 'open' | 'paths'>>): void {
  useGrading.setState(changes);
  const { open, paths } = useGrading.getState();
  storedScreen.save({ open, paths });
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
  showErrors(restoreGrading());
}

/** After a reload the screen comes back as it was. After a new start of the lab, only its paths do. */
async function restoreGrading(): Promise<void> {
  const stored = await storedScreen.load();
  if (!stored) return;
  useGrading.setState({ paths: stored.paths });
  // In an exam the request is refused, and the screen stays closed.
  const state = stored.open && (await request('grading.state', {}).catch(() => null));
  if (state && state.phase !== 'idle') useGrading.setState({ ...state, open: true });
}

export async function openGrading(): Promise<void> {
  useGrading.setState(await request('grading.state', {}));
  update({ open: true });
}

export function closeGrading(): void {
  update({ open: false });
}

export function showSubmission(name: string): void {
  useGrading.setState({ view: 'submissions', selected: name });
}

export function setPath(name: keyof Paths, value: string): void {
  // Another course may not have the assignment that was chosen.
  const reset = name === 'course' && { assignment: '' };
  useGrading.setState(({ paths }) => ({ paths: { ...paths, ...reset, [name]: value } }));
}

export function defaultOut(folder: string): string {
  const archive = /\.(zip|rar|7z|tar|tgz|tar\.\w+)$/i;
  if (archive.test(folder.trim())) return folder.trim().replace(archive, '-grades');
  return folder.trim() && joinHostPath(folder.trim(), 'grades').replace(/^(~\/.*)\\/, '$1/');
}

export async function startGrading(retry: boolean): Promise<void> {
  const { paths } = useGrading.getState();
  const [base, course, roster, bases] = [paths.base, paths.course, paths.roster, paths.bases].map(
    (path) => path.trim(),
  );
  update({ paths });
  const make = parseMakeVariables(paths.make);
  if (!make) throw new LabError('invalid', messages.badVariables);
  await request('grading.start', {
    folder: paths.folder.trim(),
    out: paths.out.trim() || defaultOut(paths.folder),
    ...(base && { base }),
    ...(course && { course }),
    ...(paths.assignment && { assignment: paths.assignment }),
    ...(roster && { roster }),
    ...(bases && { bases }),
    ...(make.length > 0 && { make }),
    retry,
  });
}
