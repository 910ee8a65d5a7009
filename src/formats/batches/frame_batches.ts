// Turns the frames of any format into record batches that own their memory, all
// with the schema of the first.

import {
  type Data,
  DataType,
  type Field,
  type RecordBatch,
} from "../../base/deps/arrow.ts";
import { DualmeansError } from "../../base/errors.ts";
import { quote } from "../../base/text/messages.ts";
import { type Column, holdsPlainNumbers } from "../../base/types/frame.ts";
import { batchOf } from "../arrow/build_columns.ts";
import { nullData } from "../arrow/build_data.ts";
import { holdsSummary } from "../arrow/marks.ts";
import { typeName } from "../arrow/types.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { namesOf } from "../frames/row_writer.ts";
import { type Slot, slotsOf, typedData } from "./batch_schema.ts";
import { copyData } from "./copy_data.ts";

type Warn = (message: string) => void;

function refuseChange(message: string): never {
  throw new DualmeansError("SCHEMA_CHANGED", message);
}

class Batcher {
  readonly #first: InputFrame;
  readonly #warn: Warn;
  readonly #filledLate = new Set<string>();
  #slots: readonly Slot[] | undefined;
  #seen: { columns: readonly Column[]; positions: number[] } | undefined;

  constructor(first: InputFrame, warn: Warn) {
    this.#first = first;
    this.#warn = warn;
  }

  async batch(frame: InputFrame): Promise<RecordBatch> {
    const slots = this.#slots ??= await slotsOf(frame, this.#warn);
    if (this.#seen?.columns !== frame.columns) {
      this.#seen = { columns: frame.columns, positions: this.#match(frame) };
    }
    const columns: [Field, Data][] = [];
    for (const [i, slot] of slots.entries()) {
      const data = await this.#read(frame, this.#seen.positions[i], slot);
      columns.push([slot.field, data]);
    }
    return batchOf(columns, new Map(this.#first.metadata));
  }

  /** Where each column is in the frame, or −1 if it is absent. */
  #match(frame: InputFrame): number[] {
    const unplaced = new Map(namesOf(frame).map((name, i) => [name, i]));
    const positions = namesOf(this.#first).map((name, i) => {
      const position = unplaced.get(name) ?? -1, now = frame.columns[position];
      unplaced.delete(name);
      const wasEmpty = this.#first.columns[i].kind === "empty";
      if (wasEmpty && now && holdsPlainNumbers(now)) {
        this.#warnOfLate(name, frame);
      }
      return position;
    });
    for (const name of unplaced.keys()) {
      refuseChange(
        `Column ${quote(name)} first appears in ${
          frame.locate(0)
        } or soon after, when ` +
          "the batches had their schema. Give the first rows every column.",
      );
    }
    return positions;
  }

  #warnOfLate(name: string, frame: InputFrame): void {
    if (this.#filledLate.has(name)) return;
    this.#filledLate.add(name);
    this.#warn(
      `Column ${quote(name)} is kept as text, as it has no value before ` +
        `${frame.locate(0)}. To cluster it, name it in the columns option.`,
    );
  }

  async #read(
    frame: InputFrame,
    position: number,
    { field, cells }: Slot,
  ): Promise<Data> {
    if (position < 0) return nullData(field.type, frame.rows);
    const data = await typedData(frame, position),
      column = frame.columns[position];
    if (data && typeName(data.type) === typeName(field.type)) {
      return copyData(data);
    }
    if (data && DataType.isNull(data.type)) {
      return nullData(field.type, frame.rows);
    }
    const converts = !data || column.kind === "number" ||
      DataType.isUtf8(field.type);
    if (cells && converts) return await cells.read(frame, position);
    return refuseChange(
      `Column ${quote(field.name)} is ${column.type} in ${frame.origin}, but ` +
        `${field.type} in ${this.#first.origin}. Read each file on its own.`,
    );
  }
}

/** Gives no empty batch, unless there are no rows at all. */
export async function* frameBatches(
  frames: AsyncIterable<InputFrame>,
  warn: Warn,
): AsyncGenerator<RecordBatch> {
  let ofRows: Batcher | undefined, empty: RecordBatch | undefined;
  let hasRows = false;
  for await (const frame of frames) {
    if (frame.rows === 0) {
      if (!hasRows) empty ??= await new Batcher(frame, warn).batch(frame);
      continue;
    }
    hasRows = true;
    // Each summary has metadata of its own.
    const batcher = holdsSummary(frame)
      ? new Batcher(frame, warn)
      : ofRows ??= new Batcher(frame, warn);
    yield await batcher.batch(frame);
  }
  if (empty && !hasRows) yield empty;
}
