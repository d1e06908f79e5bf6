const FIRST_CAPACITY = 256;

/** Rows of numbers in one typed array, for records that are too many to keep as objects. */
export class NumberTable<Column extends string> {
  length = 0;
  private cells: Float64Array;
  private readonly offsets: Record<Column, number>;

  constructor(private readonly columns: readonly Column[]) {
    this.cells = new Float64Array(FIRST_CAPACITY * columns.length);
    const offsets = columns.map((column, offset) => [column, offset]);
    this.offsets = Object.fromEntries(offsets) as Record<Column, number>;
  }

  add(row: Record<Column, number>): void {
    const { columns } = this;
    const start = this.length++ * columns.length;
    if (start === this.cells.length) {
      const cells = new Float64Array(2 * start);
      cells.set(this.cells);
      this.cells = cells;
    }
    for (let offset = 0; offset < columns.length; offset++)
      this.cells[start + offset] = row[columns[offset]];
  }

  get(index: number, column: Column): number {
    return this.cells[index * this.columns.length + this.offsets[column]];
  }

  row(index: number): Record<Column, number> {
    const cells = this.columns.map((column) => [column, this.get(index, column)]);
    return Object.fromEntries(cells) as Record<Column, number>;
  }

  /** How many rows have at most `value` in a sorted column. */
  countUpTo(column: Column, value: number): number {
    let [low, high] = [0, this.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.get(middle, column) <= value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** Drops the rows for which `keep` is false. */
  retain(keep: (index: number) => boolean): void {
    const width = this.columns.length;
    let kept = 0;
    for (let index = 0; index < this.length; index++)
      if (keep(index)) this.cells.copyWithin(kept++ * width, index * width, (index + 1) * width);
    this.length = kept;
  }
}
