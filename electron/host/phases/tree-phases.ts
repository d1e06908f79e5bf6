/** Where a tree stands in its course, and where it can go from there. */
import type { PhaseStart } from '../../protocol/course.ts';
import type { Syllabus } from '../course/course-file.ts';
import { currentPhaseIn, treeSyllabus } from '../course/course.ts';
import { type BegunPhase, readPhaseRecord } from '../course/phase-record.ts';

export interface TreePhases {
  readonly syllabus: Syllabus;
  /** The phase whose files are in the tree. It may be one of a course that the tree has left. */
  readonly current: string;
  readonly begun: readonly BegunPhase[];
}

export async function readTreePhases(root: string): Promise<TreePhases> {
  const [syllabus, record] = [await treeSyllabus(root), await readPhaseRecord(root)];
  const current = currentPhaseIn(syllabus, record);
  const begun = record?.phases ?? [];
  if (record && begun.some(({ id }) => id === current))
    return { syllabus, current: record.current, begun };
  // The tree has no record, or has followed another course since: its files are for this one now.
  const others = begun.filter(({ id }) => id !== record?.current);
  return { syllabus, current, begun: [...others, { id: current }] };
}

/** The last phase before `id` that the tree has begun. No phase builds on an extra one. */
export function previousPhase({ syllabus, begun }: TreePhases, id: string): string | undefined {
  const at = syllabus.phases.findIndex((phase) => phase.id === id);
  const earlier = syllabus.phases
    .slice(0, at)
    .filter((phase) => begun.some((each) => each.id === phase.id));
  return (earlier.findLast(({ extra }) => !extra) ?? earlier.at(-1))?.id;
}

/** The ways in which a phase can begin, or begin again. The usual one is first. */
export function startsOf(tree: TreePhases, id: string): PhaseStart[] {
  const { begun } = tree;
  // Its changes are carried into the phases that build on it, so beginning again would undo those.
  if (begun.some(({ from }) => from === id)) return [];
  if (previousPhase(tree, id) !== undefined) return ['previous', 'base'];
  return begun.length === 1 && tree.current !== id ? ['base', 'same'] : ['base'];
}
