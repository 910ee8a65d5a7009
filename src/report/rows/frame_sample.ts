// A uniform sample of whole rows, taken while a fit reads them, to label later.
// It notes what the fit decodes, so it knows no format and parses nothing twice.

import { hash } from "../../base/random.ts";
import type { NumberArray } from "../../base/types/chunk.ts";
import type { Column, ColumnCells, Frame } from "../../base/types/frame.ts";
import { holdsSummary } from "../../formats/arrow/marks.ts";
import { Lottery } from "../../run/row_sample.ts";
import { briefCells, shownColumns } from "./shown_columns.ts";

const MOST_ROWS = 10_000;
/** Wide rows are fewer, so that their numbers stay within this many. */
const MOST_VALUES = 2 ** 22;

/** What a fit has asked of one frame. */
interface Asked {
  /** With what `inspect` found. */
  readonly columns: Column[];
  /** By `keyOf`. */
  readonly numbers: Map<string, NumberArray>;
  readonly cells: Map<number, ColumnCells>;
  readonly used: Set<number>;
}

/** What rows have in common: the columns, and the order of their kept values. */
interface Shape {
  readonly origin: string;
  readonly columns: readonly Column[];
  readonly numbers: readonly (readonly [key: string, width: number])[];
  readonly cells: readonly number[];
}

interface KeptRow {
  readonly shape: Shape;
  readonly place: string;
  readonly numbers: Float64Array;
  readonly cells: readonly unknown[];
}

function keyOf(column: number, part?: number): string {
  return `${column}.${part}`;
}

function watched<F extends Frame>(frame: F, asked: Asked): F {
  return {
    ...frame,
    async numbers(column: number, width: number, part?: number) {
      const values = await frame.numbers(column, width, part);
      asked.numbers.set(keyOf(column, part), values);
      asked.used.add(column);
      return values;
    },
    async cells(column: number) {
      const cells = await frame.cells(column);
      asked.cells.set(column, cells);
      asked.used.add(column);
      return cells;
    },
    inspect: frame.inspect &&
      (async (i: number) => asked.columns[i] = await frame.inspect!(i)),
  };
}

function toFrame(shape: Shape, rows: readonly KeptRow[]): Frame {
  return {
    origin: shape.origin,
    columns: shape.columns,
    rows: rows.length,
    numbers(column, wanted, part) {
      let start = 0;
      for (const [key, width] of shape.numbers) {
        const from = start;
        start += width;
        if (key !== keyOf(column, part) || width === 0) continue;
        const values = new Float64Array(rows.length * width);
        rows.forEach(({ numbers }, row) =>
          values.set(numbers.subarray(from, start), row * width)
        );
        return values;
      }
      // Vectors that were all null had no length yet.
      return new Float64Array(rows.length * wanted).fill(NaN);
    },
    cells(column) {
      const at = shape.cells.indexOf(column);
      return (row) => rows[row].cells[at];
    },
    locate: (row) => rows[row].place,
  };
}

export class FrameSample {
  readonly #seed: number;
  #lottery: Lottery | undefined;
  #kept: KeptRow[] = [];
  #last: { shape: Shape; signature: string } | undefined;
  #isDone = false;

  constructor(seed: number) {
    this.#seed = hash(seed, 5);
  }

  /** Whether it holds every row of the input. */
  get isWhole(): boolean {
    return this.#kept.length === (this.#lottery?.seen ?? 0);
  }

  /** Passes the frames on. The sample is of the first pass that reaches the end. */
  async *watch<F extends Frame>(frames: AsyncIterable<F>): AsyncGenerator<F> {
    if (this.#isDone) return yield* frames;
    this.#lottery = undefined;
    this.#kept = [];
    for await (const frame of frames) {
      const asked: Asked = {
        columns: [...frame.columns],
        numbers: new Map(),
        cells: new Map(),
        used: new Set(),
      };
      yield watched(frame, asked);
      if (frame.rows > 0 && !holdsSummary(frame)) await this.#add(frame, asked);
    }
    this.#isDone = true;
  }

  /** The sample, as frames that give what the fit read and what can be shown. */
  *frames(): Generator<Frame> {
    const byShape = Map.groupBy(this.#kept, ({ shape }) => shape);
    for (const [shape, rows] of byShape) yield toFrame(shape, rows);
  }

  async #add(frame: Frame, asked: Asked): Promise<void> {
    const numbers = [...asked.numbers].map(([key, values]) =>
      [key, values.length / frame.rows] as const
    );
    const dims = numbers.reduce((sum, [, width]) => sum + width, 0);
    this.#lottery ??= new Lottery(
      Math.min(MOST_ROWS, Math.ceil(MOST_VALUES / dims)),
      this.#seed,
    );
    const drawn = new Map<number, number>();
    this.#lottery.draw(frame.rows, (row, slot) => drawn.set(slot, row));
    if (drawn.size === 0) return;

    const cells = new Map(asked.cells), arrays = [...asked.numbers.values()];
    const { unused, used } = shownColumns(frame, (i) => !asked.used.has(i));
    for (const i of [...unused, ...used]) {
      if (!cells.has(i)) cells.set(i, await briefCells(frame, i));
    }
    const shape = this.#shared({
      origin: frame.origin,
      columns: asked.columns,
      numbers,
      cells: [...cells.keys()],
    });
    const readers = [...cells.values()];
    for (const [slot, row] of drawn) {
      const values = new Float64Array(dims);
      let at = 0;
      numbers.forEach(([, width], i) => {
        for (let j = 0; j < width; j++) {
          values[at++] = arrays[i][row * width + j];
        }
      });
      this.#kept[slot] = {
        shape,
        place: frame.locate(row),
        numbers: values,
        cells: readers.map((read) => read(row)),
      };
    }
  }

  /** The last shape again if this is the same, as it mostly is. */
  #shared(shape: Shape): Shape {
    const signature = JSON.stringify([
      shape.origin,
      shape.columns.map(({ name, kind }) => [name, kind]),
      shape.numbers,
      shape.cells,
    ]);
    if (this.#last?.signature !== signature) this.#last = { shape, signature };
    return this.#last.shape;
  }
}
