import path from 'node:path';
import { LabError } from '../../protocol/errors.ts';
import { readCourse } from '../course/course.ts';
import { studentCopyOf } from '../course/student-copy.ts';
import { isInside } from '../workspace/sources.ts';
import { writeTree } from '../workspace/write-tree.ts';
import { messages } from './messages.ts';
import { hiddenInHandout } from './handout.ts';

/** Writes the students' copy of an assignment into a new or empty folder. Returns any warnings. */
export async function exportAssignment(name: string, out: string): Promise<string[]> {
  const course = await readCourse(undefined, name);
  const { folder } = course.assignment;
  if (isInside(folder, out)) throw new LabError('invalid', messages.insideAssignment);
  const mistakes = await hiddenInHandout(course);
  if (mistakes.length > 0) throw new LabError('invalid', mistakes.join('\n'));
  await writeTree(out, await studentCopyOf(folder));
  const [own, other] = [path.basename(folder), path.basename(out)];
  return own === other ? [] : [messages.otherName(own, other)];
}
