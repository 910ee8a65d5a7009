// Hands out the rows of a flat leaf in smaller runs than they were decoded in.

import type { ColumnMetaData } from "../../../base/deps/hyparquet.ts";
import { countOf } from "./buffers.ts";
import { Slots } from "./data_page.ts";

export class Stock {
  readonly #part = new Slots();
  readonly #slots: Slots;
  readonly #maxDefinition: number;
  readonly #chunk: ColumnMetaData;
  readonly #firstRow: number;
  /** The slots that were handed out or passed over, and their values. */
  #usedSlots = 0;
  #usedValues = 0;

  constructor(
    slots: Slots,
    maxDefinition: number,
    chunk: ColumnMetaData,
    firstRow: number,
  ) {
    this.#slots = slots;
    this.#maxDefinition = maxDefinition;
    this.#chunk = chunk;
    this.#firstRow = firstRow;
  }

  /** The rows until the next call, if it has them all and has not passed them. */
  take(chunk: ColumnMetaData, start: number, rows: number): Slots | undefined {
    const { definitions, values, count } = this.#slots, part = this.#part;
    const from = start - this.#firstRow, to = from + rows;
    if (chunk !== this.#chunk || from < this.#usedSlots || to > count) {
      return undefined;
    }
    this.#advance(from);
    const first = this.#usedValues;
    this.#advance(to);
    part.count = rows;
    part.values.borrow(values, first, this.#usedValues - first);
    if (definitions.length > 0) part.definitions.borrow(definitions, from, to);
    return part;
  }

  #advance(to: number): void {
    const { array, length } = this.#slots.definitions, from = this.#usedSlots;
    this.#usedValues += length === 0
      ? to - from
      : countOf(array.subarray(from, to), this.#maxDefinition);
    this.#usedSlots = to;
  }
}
