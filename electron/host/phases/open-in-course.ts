import { courseAt, hasAssignment, readSyllabus, starterOf } from '../course/course.ts';
import { writePhaseRecord } from '../course/phase-record.ts';
import { toLabError } from '../platform/system-errors.ts';
import { assignmentOfZip } from '../workspace/hand-in-format.ts';
import { type OpenedTree, openForEditing } from '../workspace/open-tree.ts';
import { finishSwitch } from './switch-phase.ts';

/** Opens a tree for the window. A hand-in opens on the assignment that it was made for. */
export async function openInCourse(source: string, base?: string): Promise<OpenedTree> {
  const id = await assignmentOfZip(source);
  const syllabus = id === undefined ? undefined : await readSyllabus();
  if (id !== undefined && syllabus && hasAssignment(syllabus, id)) {
    const tree = await openForEditing(source, base, starterOf(await courseAt(syllabus, id)));
    await writePhaseRecord(tree.root, { current: id, phases: [{ id }] });
    return tree;
  }
  const tree = await openForEditing(source, base);
  // A tree with a damaged record must still open, so that it can be fixed.
  return finishSwitch(tree.root).then(
    () => tree,
    (error: unknown) => ({ root: tree.root, notes: [...tree.notes, toLabError(error).message] }),
  );
}
