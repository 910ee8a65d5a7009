const PAGE_VALUES = 2 ** 14;

type Values = Float64Array | Float32Array | Int32Array | Uint16Array;

/** Rows of one width. They grow page by page, and so are never there twice. */
export class PagedRows<Page extends Values = Values> {
  count = 0;
  readonly #Page: new (length: number) => Page;
  readonly #width: number;
  readonly #pageRows: number;
  readonly #pages: Page[] = [];

  constructor(Page: new (length: number) => Page, width = 1) {
    this.#Page = Page;
    this.#width = width;
    this.#pageRows = Math.ceil(PAGE_VALUES / Math.max(1, width));
  }

  /** Adds the row that starts at `first`. */
  push(values: ArrayLike<number>, first = 0): void {
    const width = this.#width, row = this.count++ % this.#pageRows;
    if (row === 0) this.#pages.push(new this.#Page(this.#pageRows * width));
    const page = this.#pages[this.#pages.length - 1];
    for (let i = 0; i < width; i++) page[row * width + i] = values[first + i];
  }

  at(row: number, dim = 0): number {
    const page = this.#pages[Math.floor(row / this.#pageRows)];
    return page[row % this.#pageRows * this.#width + dim];
  }

  /** A row-major copy of `width` values, from `first` on, of each of these rows. */
  pick(rows: Int32Array, first = 0, width = 1): Page {
    const pageRows = this.#pageRows, out = new this.#Page(rows.length * width);
    for (let i = 0, to = 0; i < rows.length; i++) {
      const page = this.#pages[Math.floor(rows[i] / pageRows)];
      const from = rows[i] % pageRows * this.#width + first;
      for (let dim = 0; dim < width; dim++) out[to++] = page[from + dim];
    }
    return out;
  }
}
