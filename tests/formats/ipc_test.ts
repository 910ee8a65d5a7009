import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { gzipSync } from "node:zlib";
import { Table, tableFromArrays, tableToIPC } from "npm:apache-arrow@21.2.0";
import { DualmeansError } from "../../src/base/errors.ts";
import { concat, readFile, readFiles, refuses } from "../support/inputs.ts";

const whole = tableFromArrays({
  name: ["a", "b", "c", "d", "e"],
  x: Float64Array.of(1, 2, 3, 4, 5),
});
const table = new Table(
  [0, 1, 2, 3, 4].flatMap((i) => whole.slice(i, i + 1).batches),
);
const stream = tableToIPC(table, "stream");
const file = tableToIPC(table, "file");
const ROWS = [[1], [2], [3], [4], [5]];

Deno.test("both IPC layouts are read, plain or gzipped", async () => {
  for (const bytes of [stream, file, gzipSync(stream), gzipSync(file)]) {
    const { rows, warnings, lastLocation } = await readFile(bytes);
    deepStrictEqual([rows, warnings], [ROWS, []]);
    match(lastLocation, /^row 5 of /);
  }
});

Deno.test("concatenated streams are one, if their schemas agree", async () => {
  deepStrictEqual((await readFile(concat(stream, stream))).rows, [
    ...ROWS,
    ...ROWS,
  ]);
  const other = tableToIPC(tableFromArrays({ name: ["a"], y: [1] }));
  await refuses(
    readFile(concat(stream, other)),
    "SCHEMA_CHANGED",
    /row 6 .*"y"/,
  );
});

Deno.test("files joined end to end are refused", async () => {
  await refuses(readFile(concat(file, file)), "MALFORMED_INPUT", /joined/);
});

Deno.test("a later file may not need more precision than the first", async () => {
  const narrow = tableToIPC(tableFromArrays({ x: Float32Array.of(1) }));
  await refuses(readFiles([narrow, stream]), "SCHEMA_CHANGED", /wider type/);
  strictEqual((await readFiles([stream, narrow])).rows.length, 6);
});

/** The outcome of a read that must not fail with an untyped error. */
function tryRead(bytes: Uint8Array) {
  return readFile(bytes).catch((error) => {
    ok(error instanceof DualmeansError, error.stack);
    return error;
  });
}

Deno.test("no cut goes unnoticed", async () => {
  for (const bytes of [stream, file]) {
    for (let length = 8; length < bytes.length; length += 4) {
      const outcome = await tryRead(bytes.subarray(0, length));
      if (outcome instanceof Error) match(outcome.message, /cut off/);
      // The format allows a stream to end after any whole message.
      else match(outcome.warnings.join(), /without its end marker/);
    }
  }
});

Deno.test("a damaged byte never gives an untyped error", async () => {
  let refused = 0;
  for (const layout of ["stream", "file"] as const) {
    const bytes = tableToIPC(whole, layout);
    for (let at = 0; at < bytes.length; at++) {
      const outcome = await tryRead(bytes.with(at, bytes[at] ^ 0x7f));
      if (outcome instanceof Error) refused++;
    }
  }
  ok(refused > 100);
});

Deno.test("huge sizes are refused before they are allocated", async () => {
  const header = Uint8Array.of(255, 255, 255, 255, 255, 255, 255, 127);
  await refuses(readFile(header), "LIMIT_EXCEEDED", /2147483647/);
  const bytes = Buffer.from(
    tableToIPC(tableFromArrays({ x: new Float64Array(999) })),
  );
  bytes.writeBigInt64LE(2n ** 50n, bytes.indexOf(Buffer.of(0x38, 0x1f, 0, 0)));
  await refuses(readFile(bytes), "LIMIT_EXCEEDED", /1125899906842624/);
});
