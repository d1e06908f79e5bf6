/** Turns what two submissions share into a score. A weight is tokens, multiplied by their rarity. */

/** Sharing a few lines proves nothing, even if they are all that was written. */
const MIN_EVIDENCE = 60;
/** Padding a copy with dead code can take a tenth off its score, and no more. */
const MAX_PADDING = 0.1;
/** Where the base is unknown, what is shared may be that base, and counts for no more than this. */
const MAX_UNEXPLAINED = 200;
/** A file counts as taken from the other submission if this much of it is shared. */
const TAKEN_SHARE = 0.75;
/** Taken kernel files of this weight, about half a solution's, score `TAKEN_SCORE` by themselves. */
const TAKEN_WEIGHT = 350;
const TAKEN_SCORE = 0.7;

/** By path. */
export type Weights = ReadonlyMap<string, number>;
type Both = readonly [Weights, Weights];

const sum = (weights: Weights): number => [...weights.values()].reduce((a, b) => a + b, 0);

function wholeScore(shared: number, own: Both, hasOtherBase: boolean): number {
  const [smaller, larger] = own.map(sum).sort((a, b) => a - b);
  if (shared <= 0) return 0;
  if (hasOtherBase) {
    const evidence = Math.min(shared, MAX_UNEXPLAINED);
    return evidence / Math.max(evidence + (smaller + larger) / 2 - shared, MIN_EVIDENCE);
  }
  const padding = Math.min(larger / smaller - 1, 1) * MAX_PADDING;
  return shared / Math.max(smaller * (1 + padding), MIN_EVIDENCE);
}

/** A copied kernel must not hide among earlier phases and test programs that are its authors' own. */
function takenScore(taken: number, hasOtherBase: boolean): number {
  return hasOtherBase ? 0 : Math.min(taken / TAKEN_WEIGHT, 1) * TAKEN_SCORE;
}

function takenWeight(shared: Weights, own: Weights): number {
  const isTaken = ([path, weight]: [string, number]): boolean =>
    path.startsWith('kernel/') && weight >= TAKEN_SHARE * (own.get(path) ?? 0);
  return sum(new Map([...shared].filter(isTaken)));
}

const rounded = (score: number): number => Math.round(score * 1000) / 1000;

/** `hasOtherBase` is true if neither submission began from the base that it was compared with. */
export function scoreOf(shared: Both, own: Both, hasOtherBase: boolean): number {
  const taken = Math.max(takenWeight(shared[0], own[0]), takenWeight(shared[1], own[1]));
  return rounded(
    Math.max(wholeScore(sum(shared[0]), own, hasOtherBase), takenScore(taken, hasOtherBase)),
  );
}

/** No score is higher if at most `shared` is shared. */
export function bestScore(shared: number, own: Both, hasOtherBase: boolean): number {
  return rounded(Math.max(wholeScore(shared, own, hasOtherBase), takenScore(shared, hasOtherBase)));
}
