/** Turns timings into Markdown tables. */

export interface Row {
  name: string;
  /** Seconds, one for each round. */
  ours: number[];
  qemu: number[];
}

export function median(values: readonly number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  return (sorted[(sorted.length - 1) >> 1] + sorted[sorted.length >> 1]) / 2;
}

/** How many times QEMU's speed ours is. */
function ratio({ ours, qemu }: Row): number {
  return median(qemu) / median(ours);
}

export function geometricMeanRatio(rows: readonly Row[]): number {
  return Math.exp(rows.reduce((sum, row) => sum + Math.log(ratio(row)), 0) / rows.length);
}

export function table(title: string, rows: readonly Row[]): string {
  const seconds = (values: number[]) =>
    values.length === 0
      ? '-'
      : `${median(values).toFixed(2)} (${Math.min(...values).toFixed(2)} to ${Math.max(...values).toFixed(2)})`;
  const cells = [
    [title, 'Ours, s', 'QEMU, s', 'Ratio'],
    ...rows.map((row) => [
      row.name,
      seconds(row.ours),
      seconds(row.qemu),
      row.qemu.length === 0 ? '-' : ratio(row).toFixed(2),
    ]),
  ];
  const widths = cells[0].map((_, column) => Math.max(...cells.map((line) => line[column].length)));
  cells.splice(
    1,
    0,
    widths.map((width) => '-'.repeat(width)),
  );
  return cells
    .map((line) => `| ${line.map((cell, column) => cell.padEnd(widths[column])).join(' | ')} |`)
    .join('\n');
}
