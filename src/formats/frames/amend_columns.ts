import type { Column } from "../../base/types/frame.ts";
import type { InputFrame } from "./input_frame.ts";

/** The same frames, with what a format knows of a column beyond its cells. */
export async function* amendColumns(
  frames: AsyncIterable<InputFrame>,
  amend: (column: Column, position: number) => Column,
): AsyncGenerator<InputFrame> {
  let seen: readonly Column[] | undefined;
  let columns: readonly Column[] = [];
  for await (const frame of frames) {
    if (frame.columns !== seen) columns = (seen = frame.columns).map(amend);
    yield { ...frame, columns };
  }
}
