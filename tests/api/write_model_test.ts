import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { tableFromIPC } from "npm:apache-arrow@21.2.0";
import {
  fit,
  readModel,
  rowsToBatches,
  writeBatches,
  writeModel,
} from "../../mod.ts";
import { encodeModel } from "../../src/cli/fit_output.ts";
import { through, uniform } from "../support/batches.ts";
import { decode } from "../support/cli.ts";
import { concat, encode, refuses } from "../support/inputs.ts";

const next = uniform();
const ROWS = Array.from({ length: 40 }, (_, i) => ({
  lat: 80 * next(),
  lon: 170 * next(),
  kind: "abc"[i % 3],
}));
const fitted = (options = {}) =>
  fit(ROWS, { k: 3, workers: 0, onWarning() {}, ...options });

Deno.test("every kind of model is read back as it was written", async () => {
  for (
    const options of [
      { standardize: true, missing: "mean" },
      { categorical: ["kind"] },
      { metric: "geo" },
      { by: "kind" },
      { maxSize: 14 },
      { fixed: [{ lat: 1, lon: 2 }] },
      { certify: true },
      { k: [2, 3] },
    ]
  ) {
    const model = await fitted(options);
    const expected = JSON.parse(JSON.stringify(model));
    delete expected.certificate?.witness;
    for (const format of ["arrow", "arrow-stream", "parquet", "json"]) {
      deepStrictEqual(
        await readModel(await writeModel(model, { format })),
        expected,
      );
    }
  }
});

Deno.test("writeModel() gives the bytes that the command writes", async () => {
  const model = await fitted();
  for (
    const [format, path, options] of [
      ["arrow", "m.arrow", undefined],
      ["arrow", "m.arrows", { format: "arrow-stream" }],
      ...["parquet", "json", "csv"].map((format) => [format, "m", { format }]),
    ]
  ) {
    const pieces = Array.from(
      await encodeModel(model, { format, path }),
      (piece) => typeof piece === "string" ? encode(piece) : piece.slice(),
    );
    deepStrictEqual(await writeModel(model, options), concat(...pieces));
  }
  ok(decode(await writeModel(model)).startsWith("ARROW1"));
});

Deno.test("writeModel() refuses what is no model, and bad options", async () => {
  const model = await fitted();
  const [batch] = tableFromIPC(await writeModel(model)).batches;
  for (
    const value of [undefined, null, "m", {}, batch, { ...model, counts: [] }]
  ) {
    await refuses(writeModel(value), "INVALID_MODEL", /result of fit\(\)/);
  }
  await refuses(writeModel(Promise.resolve(model)), "INVALID_MODEL", /promise/);
  for (const options of ["json", { format: "xlsx" }, { path: "m.arrow" }]) {
    await refuses(writeModel(model, options), "INVALID_OPTION", /format/);
  }
});

Deno.test("readModel() takes buffers, blobs, responses and streams", async () => {
  const bytes = await writeModel(await fitted()),
    model = await readModel(bytes);
  const [batch] = tableFromIPC(bytes).batches;
  const batches = () =>
    ReadableStream.from([batch.slice(0, 1), batch.slice(1)]);
  for (
    const saved of [
      bytes.buffer,
      new Blob([bytes]),
      new Response(bytes),
      Response.json(model),
      batches(),
      batches().pipeThrough(writeBatches({ format: "parquet" })),
    ]
  ) {
    deepStrictEqual(await readModel(saved), model);
  }
});

Deno.test("readModel() says what is wrong with a path, a response or rows", async () => {
  await refuses(
    readModel("m.arrow"),
    "INVALID_MODEL",
    /rather than its path/,
  );
  await refuses(
    readModel(new Response("", { status: 404 })),
    "IO_FAILED",
    /404/,
  );
  const used = new Response("{}");
  await used.text();
  await refuses(readModel(used), "INVALID_MODEL", /read before/);
  const [rows] = await through(ROWS, rowsToBatches());
  let isCancelled = false;
  const endless = new ReadableStream({
    pull: (stream) => stream.enqueue(rows),
    cancel: () => void (isCancelled = true),
  });
  await refuses(readModel(endless), "INVALID_MODEL", /schema metadata/);
  strictEqual(isCancelled, true);
});
