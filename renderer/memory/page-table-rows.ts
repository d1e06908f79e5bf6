import { FRAME_BYTES, type PageRun, type PageTableNode } from '../../electron/protocol/memory.ts';
import type { Row } from '../core/ui/index.ts';

export type PageTableRow = Row &
  ({ table: PageTableNode; pages: number; run?: undefined } | { run: PageRun });

/** With more last-level tables than this, they start folded. */
const FEW_TABLES = 4;

function pagesOf(run: PageRun, key: string, level: number): PageTableRow[] {
  return Array.from({ length: run.pages }, (_, page) => ({
    key: `${key}/${page}`,
    level,
    run: {
      ...run,
      pages: 1,
      virtualAddress: run.virtualAddress + page * FRAME_BYTES,
      frame: run.frame === null ? null : run.frame + page * run.stride,
    },
  }));
}

/** The visible rows. `flipped` has the keys of rows that the user has opened or folded. */
export function pageTableRows(
  tables: PageTableNode[],
  flipped: ReadonlySet<string>,
): PageTableRow[] {
  const leaves = tables.filter((table) => table.level === 0);
  const rows: PageTableRow[] = [];
  let hiddenBelow = -1;
  for (const table of tables) {
    if (table.level < hiddenBelow) continue;
    const key = `${table.level}:${table.virtualAddress}`;
    const level = 3 - table.level;
    const openAtFirst = table.level > 0 || leaves.length <= FEW_TABLES || table === leaves[0];
    const expanded = openAtFirst !== flipped.has(key);
    const pages = table.runs.reduce((sum, run) => sum + run.pages, 0);
    rows.push({ key, level, expanded, table, pages });
    hiddenBelow = expanded ? -1 : table.level;

    for (const run of expanded ? table.runs : []) {
      const runKey = `run:${run.virtualAddress}`;
      const open = run.pages > 1 ? flipped.has(runKey) : undefined;
      rows.push({ key: runKey, level: level + 1, expanded: open, run });
      if (open) rows.push(...pagesOf(run, runKey, level + 2));
    }
  }
  return rows;
}
