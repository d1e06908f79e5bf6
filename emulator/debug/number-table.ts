const FIRST_CAPACITY = 256;

/** Rows of numbers in one typed array, for records too many to keep as objects. */
export class NumberTable<Column extends string> {
  length = 0;
  private cells: Float64Array;
  private readonly places: Record<Column, number>;

  constructor(private readonly columns: readonly Column[]) {
    this.cells = new Float64Array(FIRST_CAPACITY * columns.length);
    const places = columns.map((column, place) => [column, place]);
    this.places = Object.fromEntries(places) as Record<Column, number>;
  }

  add(row: Record<Column, number>): void {
    const { columns } = this;
    const start = this.length++ * columns.length;
    if (start === this.cells.length) {
      const cells = new Float64Array(2 * start);
      cells.set(this.cells);
      this.cells = cells;
    }
    for (let place = 0; place < columns.length; place++)
      this.cells[start + place] = row[columns[place]];
  }

  get(index: number, column: Column): number {
    return this.cells[index * this.columns.length + this.places[column]];
  }

  row(index: number): Record<Column, number> {
    const cells = this.columns.map((column) => [column, this.get(index, column)]);
    return Object.fromEntries(cells) as Record<Column, number>;
  }

  /** How many rows have at most `value` in a column that never falls. */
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
