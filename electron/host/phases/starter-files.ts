/** What an assignment's own starter brings to a student who comes with the files of an earlier phase. */
import { type Course, starterOf } from '../course/course.ts';
import { changesBetween, sameContents } from '../workspace/changes.ts';
import type { FileSet } from '../workspace/sources.ts';
import { readStarter } from '../workspace/templates.ts';

export interface StarterFiles {
  /** New files, which the student lacks. */
  readonly given: FileSet;
  /** Files that the student has in another version. A starter may solve earlier phases, so no merge is safe. */
  readonly differing: string[];
}

export async function starterFilesFor(course: Course, own: FileSet): Promise<StarterFiles> {
  const [usual, starter] = [await readStarter(), await starterOf(course)()];
  const given = new Map<string, Buffer>();
  const differing: string[] = [];
  for (const { path } of changesBetween(usual, starter)) {
    const [data, present] = [starter.get(path), own.get(path)];
    if (!data) continue;
    if (!present) given.set(path, data);
    else if (!sameContents(data, present)) differing.push(path);
  }
  return { given, differing };
}
