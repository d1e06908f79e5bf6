/** A tree's scores and hand-ins in each phase. They change often, so they are never committed. */
import path from 'node:path';
import pLimit from 'p-limit';
import type { CheckResult } from '../../protocol/checks.ts';
import type { CourseProgress, PhaseProgress } from '../../protocol/course.ts';
import { LabError } from '../../protocol/errors.ts';
import { z } from '../../protocol/schema.ts';
import type { Syllabus } from '../course/course-file.ts';
import { type Course, courseAt } from '../course/course.ts';
import { BACKUP_FOLDER, prepareBackupFolder } from '../history/backups.ts';
import { currentLanguage } from '../platform/language.ts';
import { readStored, writeStored } from '../platform/stored-json.ts';
import { previousPhase, readTreePhases, startsOf, type TreePhases } from './tree-phases.ts';

const Reached = z.object({
  id: z.string(),
  /** The latest result of each check that has run. */
  checks: z.array(z.object({ id: z.string(), earned: z.number(), points: z.number() })),
  zipWrittenAt: z.number().optional(),
});
type Reached = z.infer<typeof Reached>;

const FORMAT = { version: 1, schema: z.object({ phases: z.array(Reached) }) };
const fileIn = (root: string): string => path.join(root, BACKUP_FOLDER, 'progress.json');
const inTurn = pLimit(1);

/** A damaged file counts as empty, since the next run of the checks makes up for it. */
async function readReached(root: string): Promise<Reached[]> {
  const stored = await readStored(fileIn(root), FORMAT).catch((error: unknown) => {
    if (error instanceof LabError && error.code === 'invalid') return undefined;
    throw error;
  });
  return stored?.phases ?? [];
}

/** Never fails: a check or a hand-in must work in a tree that cannot be written to. */
function update(root: string, id: string, change: (old: Reached) => Reached): Promise<void> {
  return inTurn(async () => {
    const phases = await readReached(root);
    const changed = change(phases.find((each) => each.id === id) ?? { id, checks: [] });
    await prepareBackupFolder(root);
    const others = phases.filter((each) => each.id !== id);
    await writeStored(fileIn(root), FORMAT, { phases: [...others, changed] });
  }).catch(() => undefined);
}

export function recordResults(root: string, id: string, results: CheckResult[]): Promise<void> {
  return update(root, id, (old) => ({
    ...old,
    checks: [
      ...old.checks.filter((check) => !results.some((result) => result.id === check.id)),
      ...results.map(({ id, earned, points }) => ({ id, earned, points })),
    ],
  }));
}

export function recordHandIn(root: string, id: string): Promise<void> {
  return update(root, id, (old) => ({ ...old, zipWrittenAt: Date.now() }));
}

export function forgetResults(root: string, id: string): Promise<void> {
  return update(root, id, (old) => ({ ...old, checks: [] }));
}

/** A check that has not run earns nothing. The course may have changed its points since it ran. */
function pointsOf({ points }: Course, { checks }: Reached): PhaseProgress['points'] {
  const results = Object.entries(points).map(([id, worth]) => {
    const last = checks.find((check) => check.id === id) ?? { earned: 0, points: worth };
    return last.points === 0
      ? last
      : { earned: (last.earned / last.points) * worth, points: worth };
  });
  const sum = (key: 'earned' | 'points'): number =>
    Number(results.reduce((total, result) => total + result[key], 0).toFixed(2));
  return { score: sum('earned'), maxScore: sum('points') };
}

async function progressOf(tree: TreePhases, reached: Reached[]): Promise<CourseProgress> {
  const { syllabus, current, begun } = tree;
  const numbered = syllabus.phases.filter(({ extra }) => !extra);
  const phases = syllabus.phases.map(async (phase): Promise<PhaseProgress> => {
    const { id, title, alone = false, late, extra } = phase;
    const isBegun = begun.some((each) => each.id === id);
    const own = reached.find((each) => each.id === id);
    return {
      id,
      title: title?.[currentLanguage()] ?? id,
      number: extra ? null : numbered.indexOf(phase) + 1,
      alone,
      deadline: late?.deadline ?? null,
      state: id === current ? 'current' : isBegun ? 'saved' : 'new',
      points: isBegun && own?.checks.length ? pointsOf(await courseAt(syllabus, id), own) : null,
      zipWrittenAt: own?.zipWrittenAt ?? null,
      starts: startsOf(tree, id),
      previous: previousPhase(tree, id) ?? null,
    };
  });
  return { phases: await Promise.all(phases), usual: syllabus.usual };
}

export async function treeProgress(root: string): Promise<CourseProgress> {
  return progressOf(await readTreePhases(root), await inTurn(readReached, root).catch(() => []));
}

/** For someone who has no tree yet. */
export function courseOutline(syllabus: Syllabus): Promise<CourseProgress> {
  return progressOf({ syllabus, current: '', begun: [] }, []);
}
