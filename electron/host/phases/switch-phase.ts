/**
 * Takes a tree to another phase of its course. Each phase has its own files and base, like a branch
 * in git: those of the phase that is left are saved, and those of the other take their place.
 */
import type { PhaseStart } from '../../protocol/course.ts';
import { LabError } from '../../protocol/errors.ts';
import { type Course, courseAt, readBaseFor, readCourseBase } from '../course/course.ts';
import {
  type BegunPhase,
  readPhaseRecord,
  readSnapshot,
  removeUnusedSnapshots,
  writePhaseRecord,
  writeSnapshot,
} from '../course/phase-record.ts';
import { baseOfTree } from '../course/tree-base.ts';
import { isExtra, isReport } from '../hand-in/contents.ts';
import { replaceSources } from '../history/restore.ts';
import { currentLanguage, type LazyText } from '../platform/language.ts';
import { type Base, readBase, recordBase } from '../workspace/base.ts';
import { changesBetween } from '../workspace/changes.ts';
import { type FileSet, readSources } from '../workspace/sources.ts';
import { mergeTrees } from './merge.ts';
import { messages } from './messages.ts';
import { forgetResults } from './progress.ts';
import { starterFilesFor } from './starter-files.ts';
import { previousPhase, readTreePhases, startsOf, type TreePhases } from './tree-phases.ts';

const where = (files: FileSet, isWanted: (name: string) => boolean): FileSet =>
  new Map([...files].filter(([name]) => isWanted(name)));

/** Settings, logs and archives, such as a hand-in's zip, belong to no phase and stay where they are. */
async function readWork(root: string): Promise<FileSet> {
  return where(await readSources(root), (name) => !isExtra(name));
}

async function writeWork(root: string, files: FileSet): Promise<void> {
  const extras = where(await readSources(root), isExtra);
  await replaceSources(root, new Map([...files, ...extras]));
}

async function save(root: string, files: FileSet, base: Base): Promise<BegunPhase['saved']> {
  return {
    files: await writeSnapshot(root, files),
    base: await writeSnapshot(root, base.files),
    origin: base.origin,
  };
}

/** Puts the current phase's saved files in place. After a crash, this completes the switch. */
export async function finishSwitch(root: string): Promise<void> {
  const record = await readPhaseRecord(root);
  const phase = record?.phases.find(({ id }) => id === record.current);
  if (!record || !phase?.saved) return;
  const { files, base, origin } = phase.saved;
  const [work, baseFiles] = [await readSnapshot(root, files), await readSnapshot(root, base)];
  await writeWork(root, work);
  await recordBase(root, { origin, files: baseFiles });
  phase.saved = undefined;
  await writePhaseRecord(root, record);
  await removeUnusedSnapshots(root, record);
}

interface Carried {
  readonly files: FileSet;
  /** Its new base, if the phase that it builds on has changed and that merged cleanly. */
  readonly base?: FileSet;
  readonly conflicts?: string[];
}

/** A saved phase's files, with what has been changed since in the phases that it builds on. */
async function upToDate(root: string, begun: readonly BegunPhase[], id: string): Promise<Carried> {
  const { from, given = [], saved } = begun.find((phase) => phase.id === id) ?? {};
  if (!saved) throw new LabError('invalid', messages.notSaved(id));
  const [files, old] = [
    await readSnapshot(root, saved.files),
    await readSnapshot(root, saved.base),
  ];
  const others = begun.filter((phase) => phase.id !== id);
  if (from === undefined || !others.some((phase) => phase.id === from)) return { files };

  const earlier = await upToDate(root, others, from);
  // Each phase has its own report.
  const base = new Map([
    ...where(old, (name) => given.includes(name)),
    ...where(earlier.files, (name) => !isReport(name)),
    ...where(old, isReport),
  ]);
  if (changesBetween(old, base).length === 0) return { files, conflicts: earlier.conflicts };
  const merged = mergeTrees(old, files, base);
  // Half of a fix may not build.
  if (merged.conflicts.length > 0) return { files, conflicts: merged.conflicts };
  return { files: merged.files, base, conflicts: earlier.conflicts };
}

/** The tree's phases, with the current one saved. `isUntouched` says that it holds no work. */
async function saveCurrent(
  root: string,
  { syllabus, current, begun }: TreePhases,
): Promise<{ begun: BegunPhase[]; isUntouched: boolean }> {
  const isListed = syllabus.phases.some(({ id }) => id === current);
  const course = await courseAt(syllabus, isListed ? current : undefined);
  const files = await readWork(root);
  const { origin, files: baseFiles } =
    (isListed ? undefined : await readBase(root)) ?? (await baseOfTree(root, course));
  const base: Base = {
    origin: origin === 'course' ? 'chosen' : origin === 'unrecorded' ? 'starter' : origin,
    files: baseFiles,
  };
  const saved = await save(root, files, base);
  const buildsOnAnother = begun.some(({ id, from }) => id === current && from !== undefined);
  const start = buildsOnAnother ? baseFiles : await readCourseBase(course);
  return {
    begun: begun.map((phase) => (phase.id === current ? { ...phase, saved } : phase)),
    isUntouched: changesBetween(start, files).every(({ path }) => isExtra(path)),
  };
}

async function begin(
  root: string,
  course: Course,
  from: string | undefined,
  begun: readonly BegunPhase[],
): Promise<{ phase: BegunPhase; differing: string[] }> {
  const { id } = course;
  if (from === undefined) {
    const base = await readBaseFor(course);
    return { phase: { id, saved: await save(root, base.files, base) }, differing: [] };
  }
  const own = (await upToDate(root, begun, from)).files;
  const { given, differing } = await starterFilesFor(course, own);
  const files = new Map([...own, ...given]);
  const saved = await save(root, files, { origin: 'chosen', files });
  return { phase: { id, from, given: [...given.keys()], saved }, differing };
}

/**
 * Without `start`, a phase that was begun is resumed, and another begins in its usual way. The
 * files that a new start replaces go to the backups. Returns what the student should know.
 */
export async function switchPhase(
  root: string,
  name: string,
  start?: PhaseStart,
): Promise<LazyText[]> {
  await finishSwitch(root);
  const tree = await readTreePhases(root);
  const course = await courseAt(tree.syllabus, name);
  const { id } = course;
  const title = (): string => course.title[currentLanguage()];
  if (!tree.syllabus.phases.some((phase) => phase.id === id))
    throw new LabError('invalid', messages.notInCourse(name));
  const isBegun = tree.begun.some((phase) => phase.id === id);
  if (start && !startsOf(tree, id).includes(start))
    throw new LabError('invalid', messages.cannotStart[start](title()));
  if (id === tree.current && !start) return [];
  if (start === 'same') {
    await writePhaseRecord(root, { current: id, phases: [{ id }] });
    if (course.base) await recordBase(root, await readBaseFor(course));
    return [];
  }
  // Only files that are in the tree get a backup.
  if (start && isBegun && id !== tree.current) {
    await switchPhase(root, id);
    return switchPhase(root, id, start);
  }

  const { begun, isUntouched } = await saveCurrent(root, tree);
  const isResumed = isBegun && !start;
  const carried = isResumed ? await upToDate(root, begun, id) : undefined;
  const from = start === 'base' ? undefined : previousPhase(tree, id);
  const started = isResumed ? undefined : await begin(root, course, from, begun);
  const phases = started ? [...begun.filter((phase) => phase.id !== id), started.phase] : begun;
  // A phase that was only looked at can still begin in any way, and from later files.
  const isForgotten = ({ id: each }: BegunPhase): boolean =>
    each === tree.current && each !== id && isUntouched && !phases.some((p) => p.from === each);
  await writePhaseRecord(root, { current: id, phases: phases.filter((p) => !isForgotten(p)) });
  await finishSwitch(root);
  if (!isResumed) await forgetResults(root, id);

  const notes: LazyText[] = [];
  if (started?.differing.length) notes.push(() => messages.starterDiffers(started.differing));
  if (carried?.base) {
    const changed = changesBetween(await readWork(root), carried.files).map(({ path }) => path);
    await writeWork(root, carried.files);
    await recordBase(root, { origin: 'chosen', files: carried.base });
    if (changed.length > 0) notes.push(() => messages.carried(changed));
  }
  const { conflicts } = carried ?? {};
  if (conflicts) notes.push(() => messages.notCarried(conflicts));
  return notes;
}
