/** Rows of integers in one growing array, since a large project has millions of them. Row 0 stands for none. */
export class Table {
  private cells: Int32Array;
  length = 1;

  constructor(private readonly width: number) {
    this.cells = new Int32Array(256 * width);
  }

  /** Adds rows of zeros, and returns the first. */
  add(count = 1): number {
    const first = this.length;
    this.length += count;
    if (this.length * this.width > this.cells.length) {
      const grown = new Int32Array(Math.ceil(this.length * 1.5) * this.width);
      grown.set(this.cells);
      this.cells = grown;
    }
    return first;
  }

  get(row: number, column: number): number {
    return this.cells[row * this.width + column] as number;
  }

  set(row: number, column: number, value: number): void {
    this.cells[row * this.width + column] = value;
  }
}
