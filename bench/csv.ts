// Numeric CSV from bytes to float64 columns on one thread, against uDSV.
//
//     deno run -A --lock=dev.lock bench/csv.ts

import { strictEqual } from "node:assert";
import { inferSchema, initParser } from "npm:udsv@0.7.3";
import { ByteReader } from "../src/formats/bytes/byte_reader.ts";
import { csvFrames } from "../src/formats/csv/csv_frames.ts";

const BYTES = 32e6;
const RUNS = 5;

type Cell = (uniform: number) => string;

const CASES: [cells: string, columns: number, cell: Cell][] = [
  ["integers", 8, (u) => String(Math.floor(u * 1e5))],
  ["4 decimals", 8, (u) => (u * 200 - 100).toFixed(4)],
  ["17 digits", 8, (u) => String(u * 200 - 100)],
  ["4 decimals", 784, (u) => (u * 200 - 100).toFixed(4)],
  [
    "pixels, half of them 0",
    784,
    (u) => String(Math.max(0, Math.floor(u * 512 - 256))),
  ],
];

function generate(columns: number, cell: Cell): Uint8Array {
  let state = 1;
  const next = () => cell((state = state * 48271 % 2147483647) / 2147483647);
  const lines = [Array.from({ length: columns }, (_, i) => `c${i}`).join()];
  for (let size = 0; size < BYTES; size += lines.at(-1)!.length + 1) {
    lines.push(Array.from({ length: columns }, next).join());
  }
  return new TextEncoder().encode(lines.join("\n") + "\n");
}

function* pieces(bytes: Uint8Array): Generator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += 65_536) {
    yield bytes.subarray(at, at + 65_536);
  }
}

/** Both readers total each column in row order, so the totals must be equal. */
async function dualmeans(bytes: Uint8Array, columns: number) {
  const totals = new Float64Array(columns);
  const reader = ByteReader.from(ReadableStream.from(pieces(bytes)));
  for await (const frame of csvFrames(reader, "it", {}, console)) {
    for (let column = 0; column < columns; column++) {
      const values = await frame.numbers(column, 1);
      for (let i = 0; i < values.length; i++) totals[column] += values[i];
    }
  }
  return totals;
}

function udsv(bytes: Uint8Array, columns: number): Float64Array {
  const totals = new Float64Array(columns);
  const decoder = new TextDecoder();
  const schema = inferSchema(decoder.decode(bytes.subarray(0, 65_536)));
  const parser = initParser(schema);
  const add = (row: number[]) => {
    for (let i = 0; i < columns; i++) totals[i] += row[i];
  };
  for (const piece of pieces(bytes)) {
    const text = decoder.decode(piece, { stream: true });
    parser.chunk<number[]>(text, parser.typedArrs, add);
  }
  parser.end();
  return totals;
}

const results = [];
for (const [cells, columns, cell] of CASES) {
  const bytes = generate(columns, cell);
  const speeds: number[][] = [[], []];
  const totals = new Set<string>();
  for (let run = 0; run < RUNS; run++) {
    for (const [i, read] of [dualmeans, udsv].entries()) {
      const start = performance.now();
      totals.add((await read(bytes, columns)).join());
      speeds[i].push(bytes.length / 1e3 / (performance.now() - start));
    }
  }
  strictEqual(totals.size, 1, "the readers disagree");
  const [ours, peer] = speeds.map((s) => s.sort((a, b) => a - b)[RUNS >> 1]);
  results.push({
    cells,
    columns,
    "dualmeans MB/s": Math.round(ours),
    "uDSV MB/s": Math.round(peer),
    ratio: Number((ours / peer).toFixed(2)),
  });
}
console.log(`Median of ${RUNS} runs over ${BYTES / 1e6} MB in memory`);
console.table(results);
