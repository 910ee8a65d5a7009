// Clusters a CSV or JSON Lines file with @std's streams, into an Arrow file.
//
//     deno run -A etl.ts INPUT K OUTPUT

import { CsvParseStream } from "@std/csv/parse-stream";
import { TextLineStream } from "@std/streams/text-line-stream";
import { toArrayBuffer } from "@std/streams/to-array-buffer";
import { kmeans, rowsToBatches, writeBatches } from "dualmeans";

async function openText(path: string): Promise<ReadableStream<string>> {
  const file = await Deno.open(path);
  return file.readable.pipeThrough(new TextDecoderStream());
}

/** The rows of a CSV file, as records keyed by its header. */
export async function csvRows(path: string): Promise<ReadableStream<object>> {
  const text = await openText(path);
  return text.pipeThrough(new CsvParseStream({ skipFirstRow: true }));
}

/** The rows of a JSON Lines file. */
export async function jsonRows(path: string): Promise<ReadableStream<object>> {
  const parse = new TransformStream<string, object>({
    transform(line, rows) {
      if (line.trim()) rows.enqueue(JSON.parse(line));
    },
  });
  const text = await openText(path);
  return text.pipeThrough(new TextLineStream()).pipeThrough(parse);
}

/** Writes k centers for the rows. If anything fails, nothing is written. */
export async function writeCenters(
  rows: ReadableStream<object>,
  k: number,
  output: string,
): Promise<void> {
  const bytes = rows
    .pipeThrough(rowsToBatches())
    .pipeThrough(kmeans({ k }))
    .pipeThrough(writeBatches({ format: "arrow" }));
  await Deno.writeFile(output, new Uint8Array(await toArrayBuffer(bytes)));
}

if (import.meta.main) {
  if (Deno.args.length !== 3) {
    console.error("Usage: deno run -A etl.ts INPUT K OUTPUT");
    Deno.exit(2);
  }
  const [input, k, output] = Deno.args;
  const readRows = /\.(jsonl|ndjson)$/i.test(input) ? jsonRows : csvRows;
  await writeCenters(await readRows(input), Number(k), output);
}
