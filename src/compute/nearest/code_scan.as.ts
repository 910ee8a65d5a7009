import {
  CodeGrid,
  Codes,
  encode,
  ERROR,
  readOffsets,
} from "../codes/codes.as.ts";
import { Key, Listing, measureCodes } from "../codes/product.as.ts";
import { F32s, I32s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";
import { Index, SCAN_ROWS } from "./index.as.ts";

/** The panel of an index that holds its targets as codes. */
@unmanaged
export class CodePanel {
  grid: CodeGrid;
  listing: Listing;
  /** Room for `SCAN_ROWS` queries a lane, and lanes' worth of space between. */
  queries: Codes;
  /** The numbers from 0 on, for every query. */
  numbers: I32s;
}

/** Writes the keys and errors of up to four queries from `first` on. */
export function scanCodes(
  index: Index,
  lane: i32,
  queries: Points,
  first: i32,
  rows: i32,
): void {
  const panel = changetype<CodePanel>(index.panel), codes = panel.queries;
  const offsets = changetype<F32s>(index.query(lane)),
    slot = 2 * SCAN_ROWS * lane;
  for (let row = 0; row < rows; row++) {
    readOffsets(queries, first + row, panel.grid, offsets);
    encode(offsets, codes, slot + row);
    index.errors(lane)[row] = codes.factsOf(slot + row)[ERROR];
  }
  measureCodes(
    codes,
    panel.numbers.from(slot),
    rows,
    panel.listing,
    index.width,
    index.keys(lane, 0),
    Key.Lowered,
  );
}
