/** Finds the runs of statements that two submissions have in common, longest first. */

/** A shorter run, such as taking and releasing a lock, is what anyone would write. */
const MIN_TILE_TOKENS = 20;
/** Bounds the work on a file that repeats one statement thousands of times. */
const MAX_PLACES = 50;

export interface Unit {
  /** Equal for equal statements. */
  readonly key: number;
  readonly tokens: number;
  /** A run never leaves its function. */
  readonly block: number;
}

export type Tile<T> = readonly [a: T[], b: T[]];

/** Without what only one side has, dead code that was put between statements breaks no run. */
function common<T extends Unit>(units: readonly T[], others: readonly T[]): T[] {
  const keys = new Set(others.map(({ key }) => key));
  return units.filter(({ key }) => keys.has(key));
}

/** Greedy string tiling: each statement is in at most one tile, and tiles may be in any order. */
export function tilesOf<T extends Unit>(first: readonly T[], second: readonly T[]): Tile<T>[] {
  const [a, b] = [common(first, second), common(second, first)];
  const places = new Map<number, number[]>();
  b.forEach(({ key }, at) => {
    const list = places.get(key) ?? [];
    if (list.length < MAX_PLACES) list.push(at);
    places.set(key, list);
  });
  const continues = (i: number, j: number): boolean =>
    i > 0 &&
    j > 0 &&
    i < a.length &&
    j < b.length &&
    a[i].key === b[j].key &&
    a[i - 1].key === b[j - 1].key &&
    a[i].block === a[i - 1].block &&
    b[j].block === b[j - 1].block;
  const tokensIn = (units: T[]): number => units.reduce((sum, { tokens }) => sum + tokens, 0);

  const runs: { i: number; j: number; length: number; tokens: number }[] = [];
  a.forEach(({ key }, i) => {
    for (const j of places.get(key) ?? []) {
      if (continues(i, j)) continue;
      let [length, { tokens }] = [1, a[i]];
      while (continues(i + length, j + length)) tokens += a[i + length++].tokens;
      if (tokens >= MIN_TILE_TOKENS) runs.push({ i, j, length, tokens });
    }
  });

  const tiles: Tile<T>[] = [];
  const used = new Set<T>();
  for (const { i, j, length } of runs.sort((x, y) => y.tokens - x.tokens)) {
    // Longer tiles may have taken parts of this run.
    for (let start = 0, end = 0; end <= length; end++) {
      if (end < length && !used.has(a[i + end]) && !used.has(b[j + end])) continue;
      const tile = [a.slice(i + start, i + end), b.slice(j + start, j + end)] as const;
      start = end + 1;
      if (tokensIn(tile[0]) < MIN_TILE_TOKENS) continue;
      tiles.push(tile);
      for (const unit of tile.flat()) used.add(unit);
    }
  }
  return tiles;
}

/** Whether a function has enough statements to be in a tile. */
export function canBeTiled(tokens: number): boolean {
  return tokens >= MIN_TILE_TOKENS;
}
