/** Ranks the pairs of a class by how much of their own code they share. It is evidence, not a verdict. */
import { crc32 } from 'node:zlib';
import type { ChangedCode } from './changed-code.ts';
import { bestScore, scoreOf, type Weights } from './score.ts';
import { canBeTiled, tilesOf, type Unit } from './tiles.ts';

const MIN_SCORE = 0.5;
/** A smaller class is treated as one of this size: three alike out of three are not "most". */
const MIN_CLASS = 8;

/** A work is paired with no more of a set of identical works than this, since their pairs are all alike. */
const MAX_COPIES = 8;

export interface Work {
  readonly name: string;
  readonly code: ChangedCode;
  /** Student numbers. Works with an owner in common are one pair's, and are not compared. */
  readonly owners?: readonly string[];
}

/** Lines count from 1, and `last` is included. */
interface LineRange {
  readonly path: string;
  readonly first: number;
  readonly last: number;
}

export interface SimilarPair {
  readonly a: string;
  readonly b: string;
  /** From 0 to 1. */
  readonly score: number;
  /** In the order of `a`'s files and lines. */
  readonly matches: { readonly a: LineRange; readonly b: LineRange }[];
}

interface Located extends Unit, LineRange {}

function unitsOf({ files }: ChangedCode): Located[] {
  return files
    .flatMap(({ path, blocks }) => blocks.map((statements) => ({ path, statements })))
    .filter(({ statements }) => canBeTiled(statements.reduce((sum, [, tokens]) => sum + tokens, 0)))
    .flatMap(({ path, statements }, block) =>
      statements.map(([key, tokens, first, last]) => ({ key, tokens, block, path, first, last })),
    );
}

/** Each statement together with its neighbours. In a large class, only the order may be rare. */
function inContext(units: Located[]): Located[] {
  return units.map((unit, at) => {
    const near = [units[at - 1], unit, units[at + 1]].map((each) =>
      each?.block === unit.block ? each.key : 0,
    );
    return { ...unit, key: crc32(near.join()) };
  });
}

function haveOwnerInCommon({ owners = [] }: Work, other: Work): boolean {
  return owners.some((owner) => other.owners?.includes(owner));
}

/** For each work, the first that has exactly its statements, in any order. */
function originalsOf(units: Located[][]): number[] {
  const contents = units.map((own) =>
    own
      .map(({ key }) => key)
      .sort()
      .join(),
  );
  return contents.map((each) => contents.indexOf(each));
}

/**
 * For each statement, from 1 if only two teams have it down to 0 if most of the class has.
 * Identical works count as one team, or a solution would hide by being copied often enough.
 */
function raritiesOf(
  works: readonly Work[],
  units: Located[][],
  originals: number[],
): Map<number, number> {
  const teams = new Map<number, Set<number>>();
  works.forEach((work, at) => {
    const earlier = works.findIndex(
      (other, index) => index === originals[at] || haveOwnerInCommon(work, other),
    );
    const keys = teams.get(earlier) ?? new Set();
    for (const { key } of units[at]) keys.add(key);
    if (keys.size > 0) teams.set(earlier, keys);
  });
  const holders = new Map<number, number>();
  for (const keys of teams.values())
    for (const key of keys) holders.set(key, (holders.get(key) ?? 0) + 1);
  const most = Math.floor(Math.max(teams.size, MIN_CLASS) / 2) + 1;
  const rarity = (count: number): number =>
    Math.max(0, Math.log(most / Math.max(count, 2)) / Math.log(most / 2));
  return new Map([...holders].map(([key, count]) => [key, rarity(count)]));
}

function rangeOf(units: Located[]): LineRange {
  return { path: units[0].path, first: units[0].first, last: units[units.length - 1].last };
}

function addTo<Key>(sums: Map<Key, number>, key: Key, amount: number): void {
  sums.set(key, (sums.get(key) ?? 0) + amount);
}

function pairsBy(works: readonly Work[], units: Located[][]): SimilarPair[] {
  const originals = originalsOf(units);
  const rarities = raritiesOf(works, units, originals);
  const weightOf = ({ key, tokens }: Located): number => tokens * (rarities.get(key) ?? 0);
  const weightsOf = (list: readonly Located[]): Weights => {
    const weights = new Map<string, number>();
    for (const unit of list) addTo(weights, unit.path, weightOf(unit));
    return weights;
  };
  const totals = units.map(weightsOf);

  const pairs: SimilarPair[] = [];
  /** For each statement, the works so far that have it, with the weight of all its occurrences. */
  const index = new Map<number, [work: number, weight: number][]>();
  works.forEach((second, b) => {
    const weights = new Map<number, number>();
    for (const unit of units[b]) addTo(weights, unit.key, weightOf(unit));
    // What is shared in any order bounds what tiles can cover, so fewer pairs need tiling.
    const bounds = new Float64Array(b);
    const copies = originals.slice(0, b).filter((each) => each === originals[b]).length;
    for (const [key, weight] of weights) {
      if (weight === 0) continue;
      const earlier = index.get(key) ?? [];
      for (const [a, other] of earlier) bounds[a] += Math.min(weight, other);
      if (copies < MAX_COPIES) earlier.push([b, weight]);
      index.set(key, earlier);
    }

    bounds.forEach((bound, a) => {
      const first = works[a];
      const hasOtherBase = first.code.hasOtherBase && second.code.hasOtherBase;
      const own = [totals[a], totals[b]] as const;
      if (bestScore(bound, own, hasOtherBase) < MIN_SCORE || haveOwnerInCommon(first, second))
        return;
      const tiles = tilesOf(units[a], units[b]).filter(([tile]) =>
        tile.some((unit) => weightOf(unit) > 0),
      );
      const [inA, inB] = [0, 1].map((side) => weightsOf(tiles.flatMap((tile) => tile[side])));
      const score = scoreOf([inA, inB], own, hasOtherBase);
      if (score < MIN_SCORE) return;
      const matches = tiles
        .map(([x, y]) => ({ a: rangeOf(x), b: rangeOf(y) }))
        .sort((x, y) => x.a.path.localeCompare(y.a.path, 'en') || x.a.first - y.a.first);
      pairs.push({ a: first.name, b: second.name, score, matches });
    });
  });
  return pairs;
}

/** Best first. Pairs that score too little to be worth an assistant's time are left out. */
export function findSimilar(works: readonly Work[]): SimilarPair[] {
  const units = works.map(({ code }) => unitsOf(code));
  const found = [...pairsBy(works, units), ...pairsBy(works, units.map(inContext))];
  const best = new Map<string, SimilarPair>();
  for (const pair of found.sort((x, y) => y.score - x.score)) {
    const names = JSON.stringify([pair.a, pair.b]);
    if (!best.has(names)) best.set(names, pair);
  }
  return [...best.values()];
}
