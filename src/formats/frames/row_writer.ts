// What the writers of labelled rows have in common.

import { DualmeansError } from "../../base/errors.ts";
import { uniqueNames } from "../../base/text/column_names.ts";
import { quote } from "../../base/text/messages.ts";
import type { Feature } from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import type { LabelNames, Labels } from "../../base/types/labels.ts";
import type { InputFrame } from "./input_frame.ts";

/** Text is handed on in pieces of about this length. */
const PIECE_LENGTH = 65_536;

/** Output, in which each piece may be reused once the next is asked for. */
export type Piece = string | Uint8Array;

/** Writes the frames of one run. Only a sole frame may have no rows. */
export interface RowWriter {
  write(frame: InputFrame, labels: Labels): AsyncIterable<Piece>;
  end(): Iterable<Piece>;
}

/** What a writer is made from. */
export interface Layout {
  /** Good only for what outlives a frame, such as its columns. */
  readonly first: InputFrame;
  readonly added: LabelNames;
  readonly features: readonly Feature[];
}

/** The frame's column names, made different from each other. */
export function namesOf({ columns }: Frame): string[] {
  return uniqueNames(columns.map(({ name }) => name));
}

export function refuseChange(fault: string, remedy: string): never {
  const message = `Cannot write on as ${fault}: ${remedy}`;
  throw new DualmeansError("SCHEMA_CHANGED", message);
}

/** Where each column of the first frame is in this one, or −1 if it is absent. */
export function positionsIn(frame: Frame, first: Frame): number[] {
  if (frame.columns === first.columns) return [...first.columns.keys()];
  const unplaced = new Map(namesOf(frame).map((name, i) => [name, i]));
  const positions = namesOf(first).map((name) => {
    const position = unplaced.get(name) ?? -1;
    unplaced.delete(name);
    return position;
  });
  for (const name of unplaced.keys()) {
    refuseChange(
      `column ${quote(name)} appears from ${frame.locate(0)} on, after the ` +
        "output's columns were fixed",
      "give the first rows every column, or write JSON",
    );
  }
  return positions;
}

/** The lines of `rows` rows, gathered into pieces. */
export function* linesOf(
  rows: number,
  line: (row: number) => string,
): Generator<string> {
  let piece = "";
  for (let row = 0; row < rows; row++) {
    piece += `${line(row)}\n`;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  yield piece;
}
