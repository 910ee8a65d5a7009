// Numeric CSV from bytes to float64 columns on one thread, against uDSV.
import { strictEqual } from "node:assert";
import { inferSchema, initParser } from "npm:udsv@0.7.3";
import { ByteReader } from "../../src/formats/bytes/byte_reader.ts";
import { csvFrames } from "../../src/formats/csv/csv_frames.ts";
import { median, printHeader, printRow, ratio, rounded } from "../report.ts";

const BYTES = 32e6;
const RUNS = 5;

type Field = (uniform: number) => string;

const CASES: [fields: string, columns: number, field: Field][] = [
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

function generate(columns: number, field: Field): Uint8Array {
  let state = 1;
  const next = () => field((state = state * 48271 % 2147483647) / 2147483647);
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

export async function compareCsvReaders(): Promise<void> {
  printHeader("fields", "columns", "dualmeans, MB/s", "uDSV, MB/s", "speed");
  for (const [fields, columns, field] of CASES) {
    const bytes = generate(columns, field);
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
    const [ours, peer] = speeds.map(median);
    printRow(
      fields,
      columns,
      rounded(ours),
      rounded(peer),
      ratio(ours, peer, 2),
    );
  }
}
