// What the writers of rows have in common.

import { DualmeansError } from "../../base/errors.ts";
import { uniqueNames } from "../../base/text/column_names.ts";
import { capitalize, quote, subject } from "../../base/text/messages.ts";
import type { Feature } from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import type { LabelNames, Labels } from "../../base/types/labels.ts";
import type { InputFrame } from "./input_frame.ts";

/** Output, in which each piece may be reused once the next is asked for. */
export type Piece = string | Uint8Array;

/** Writes the frames of one run. Only a sole frame may have no rows. */
export interface RowWriter {
  /** Takes labels if, and only if, the layout names columns for them. */
  write(frame: InputFrame, labels?: Labels): AsyncIterable<Piece>;
  end(): Iterable<Piece>;
}

/** What a writer is made from. */
export interface Layout {
  /** Good only for what outlives a frame, such as its columns. */
  readonly first: InputFrame;
  /** Empty if the rows are written without labels. */
  readonly added: LabelNames;
  readonly features: readonly Feature[];
}

/** The frame's column names, made different from each other. */
export function namesOf({ columns }: Frame): string[] {
  return uniqueNames(columns.map(({ name }) => name));
}

export function refuseChange(fault: string, remedy: string): never {
  const message = `${subject(fault)}. ${capitalize(remedy)}.`;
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
