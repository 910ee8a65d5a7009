// Prints the seconds from opening a Parquet file until every column is numbers.
// The reader is imported here, so that loading its code is not timed.
import "../../src/formats/parquet/parquet_frames.ts";
import { inputFrames } from "../../src/io/inputs.ts";

const context = { signal: new AbortController().signal, warn: console.warn };
const start = performance.now();
for await (const frame of inputFrames(Deno.args, {}, context)) {
  for (const column of frame.columns.keys()) await frame.numbers(column, 0);
}
console.log(String((performance.now() - start) / 1000));
