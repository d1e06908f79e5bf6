import { type Course, courseAt, hasAssignment, readSyllabus, starterOf } from '../course/course.ts';
import { readPhaseRecord } from '../course/phase-record.ts';
import {
  assignmentOfZip,
  baseFingerprint,
  baseNamedIn,
  includedBase,
} from '../workspace/hand-in-format.ts';
import { type OpenedTree, openForReading, readNamedBase, STARTER } from '../workspace/open-tree.ts';
import type { FileSet } from '../workspace/sources.ts';
import { isReport } from './contents.ts';
import { messages } from './messages.ts';

/** What the user named on the command line. */
interface Named {
  readonly course?: string;
  readonly assignment?: string;
  /** A folder, a zip or `starter`. */
  readonly base?: string;
}

export interface OpenedHandIn extends OpenedTree {
  /** The reports at the top of a zip, which are not part of its tree. */
  readonly reports: FileSet;
  /** The assignment that was named, or else the tree's or the zip's. Throws if the course lacks it. */
  readCourse(): Promise<Course>;
}

/** Opens any tree for reading. For a hand-in, also finds its reports and warns of a wrong base. */
export async function openHandIn(source: string, named: Named = {}): Promise<OpenedHandIn> {
  const syllabus = await readSyllabus(named.course);
  const zipped = await assignmentOfZip(source);
  const wanted = named.assignment ?? zipped;
  // Only the tree's own copy of a course may have it, and a folder can be opened without it.
  const isKnown = wanted !== undefined && hasAssignment(syllabus, wanted);
  const course = await courseAt(syllabus, isKnown ? wanted : undefined);
  const [baseName, starter] = [named.base ?? course.base ?? STARTER, starterOf(course)];
  const { root, notes, zip } = await openForReading(source, baseName, starter);

  const base = zip && !includedBase(zip) ? baseNamedIn(zip.comment) : undefined;
  if (zipped !== undefined && zipped !== course.id)
    notes.push(messages.otherAssignment(zipped, course.id));
  else if (base && base !== baseFingerprint((await readNamedBase(baseName, starter)).files))
    notes.push(messages.otherBase);
  return {
    root,
    notes,
    reports: new Map([...(zip?.files ?? [])].filter(([name]) => isReport(name))),
    async readCourse() {
      if (!syllabus.isList) return courseAt(syllabus, named.assignment);
      return courseAt(syllabus, wanted ?? (await readPhaseRecord(root))?.current);
    },
  };
}
