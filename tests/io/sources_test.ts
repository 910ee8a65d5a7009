// Where bytes can come from, and what happens when that goes wrong.

import {
  deepStrictEqual,
  doesNotMatch,
  ok,
  rejects,
  strictEqual,
} from "node:assert";
import { createReadStream } from "node:fs";
import { pathToFileURL } from "node:url";
import { gzipSync } from "node:zlib";
import { tableFromArrays, tableToIPC } from "npm:apache-arrow@21.2.0";
import { fit, readBatches } from "../../mod.ts";
import { inputFrames } from "../../src/io/inputs.ts";
import { listInputs } from "../../src/io/list_inputs.ts";
import { output } from "../support/cli.ts";
import { encode, refuses, tempFolder } from "../support/inputs.ts";

const CSV = encode("x\n0\n2\n9\n");
const arrowFile = (x) => tableToIPC(tableFromArrays({ x }), "file");
const centersOf = async (source) =>
  (await fit(readBatches(source), { k: 2 })).centers;
const drain = (source) =>
  Array.fromAsync(readBatches(source, { onWarning() {} }));

function serve(handler) {
  const server = Deno.serve({
    hostname: "127.0.0.1",
    port: 0,
    onListen() {},
    onError: () => new Response(),
  }, handler);
  return Object.assign(server, { url: `http://127.0.0.1:${server.addr.port}` });
}

/** A stream that gives one chunk and then stalls. */
function stalled(bytes = CSV) {
  const [reading, cancelled] = [
    Promise.withResolvers(),
    Promise.withResolvers(),
  ];
  const stream = new ReadableStream({
    start: (output) => output.enqueue(bytes),
    pull: () => reading.resolve(),
    cancel: cancelled.resolve,
  });
  return { stream, reading: reading.promise, cancelled: cancelled.promise };
}

Deno.test("every kind of source gives the same rows, in order or by a footer", async () => {
  using folder = tempFolder();
  for (
    const bytes of [CSV, gzipSync(CSV), arrowFile(Float64Array.of(0, 2, 9))]
  ) {
    await using server = serve(() => new Response(bytes));
    const path = folder.write("a b", bytes);
    const sources = [
      path,
      pathToFileURL(path),
      pathToFileURL(path).href,
      server.url,
      new URL(server.url),
      await fetch(server.url),
      new Response(bytes),
      new Blob([bytes]),
      new File([bytes], "a"),
      bytes,
      new Uint8Array(bytes).buffer,
      new Blob([bytes]).stream(),
      createReadStream(path),
      ReadableStream.from([...bytes].map((byte) => Uint8Array.of(byte))),
    ];
    for (const source of sources) {
      deepStrictEqual(await centersOf(source), [[
        1,
      ], [9]]);
    }
  }
});

Deno.test("a long stream with a footer is put aside, and read whole", async () => {
  const x = Float64Array.from({ length: 1_200_000 }, (_, i) => i % 2);
  const [batch] = await drain(new Blob([arrowFile(x)]).stream());
  deepStrictEqual(batch.getChild("x").toArray(), x);
});

Deno.test("the command reads a URL among paths", async () => {
  using folder = tempFolder();
  await using server = serve(() => new Response(CSV));
  const args = [
    "fit",
    server.url,
    folder.write("a.csv", CSV),
    "-k",
    "2",
    "--format",
    "json",
  ];
  deepStrictEqual(JSON.parse(await output(args)).counts, [4, 2]);
});

Deno.test("a model, fixed centers and a proof may be URLs too", async () => {
  using folder = tempFolder();
  const rows = folder.write("rows.csv", CSV), proof = `${folder.path}/proof`;
  await output([
    "fit",
    rows,
    "-k2",
    "-o",
    `${folder.path}/model`,
    "--certificate",
    proof,
  ]);
  await using server = serve(({ url }) =>
    new Response(Deno.readFileSync(folder.path + new URL(url).pathname))
  );
  const [labelled, fixed, ...verified] = await Promise.all([
    output(["assign", rows, "--model", `${server.url}/model`]),
    output([
      "fit",
      rows,
      "-k3",
      "--fixed",
      `${server.url}/model`,
      "--format",
      "json",
    ]),
    output(["verify", rows, "--certificate", `${server.url}/proof`]),
    output(["verify", rows, "--certificate", "-"], Deno.readFileSync(proof)),
  ]);
  strictEqual(labelled, "x,cluster,distance\n0,0,1\n2,0,1\n9,1,0\n");
  strictEqual(JSON.parse(fixed).fixed, 2);
  deepStrictEqual(verified.map((it) => JSON.parse(it).rows), [3, 3]);
});

Deno.test("an error page is no table, and messages leave out a URL's secrets", async () => {
  await using server = serve(() => new Response(CSV, { status: 403 }));
  const url = `${server.url.replace("//", "//me:secret@")}/a.csv?token=secret`;
  await rejects(drain(url), ({ code, message }) => {
    doesNotMatch(message, /secret/);
    return code === "IO_FAILED" &&
      message.includes(`403 for ${server.url}/a.csv.`);
  });
  await refuses(drain(await fetch(server.url)), "IO_FAILED", /403/);
  const used = new Response(CSV);
  await used.text();
  await refuses(drain(used), "INVALID_SOURCE", /read before/);
});

Deno.test("a download that breaks off fails", async () => {
  using listener = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  const reading = drain(
    `http://127.0.0.1:${listener.addr.port}/a.csv?token=secret`,
  );
  const connection = await listener.accept();
  await connection.read(new Uint8Array(4096));
  await connection.write(
    encode("HTTP/1.1 200 OK\r\ncontent-length: 99\r\n\r\nx\n1\n"),
  );
  connection.close();
  await refuses(
    reading,
    "IO_FAILED",
    /^The download of \S+a\.csv failed(?!.*secret)/s,
  );
});

Deno.test("a missing file, and streams of anything but bytes, are named", async () => {
  await refuses(
    drain("no/such.csv"),
    "IO_FAILED",
    /no\/such\.csv.*Check the path/,
  );
  await refuses(
    drain(ReadableStream.from(["x\n1\n"])),
    "INVALID_SOURCE",
    /text, not bytes/,
  );
  await refuses(
    drain(ReadableStream.from([{ x: 1 }])),
    "INVALID_SOURCE",
    /rowsToBatches/,
  );
  await refuses(fit("a.csv", { k: 1 }), "INVALID_SOURCE", /readBatches/);
});

Deno.test("an error of the caller's stream passes through", async () => {
  const error = new Error("mine");
  const long = gzipSync(
    Array.from({ length: 300_000 }, (_, i) => i * 7919 % 1000003).join("\n"),
  );
  for (const start of [CSV, long.subarray(0, -100)]) {
    const failing = async function* () {
      yield start;
      throw error;
    };
    await rejects(drain(failing()), (it) => it === error);
  }
});

Deno.test("a cancellation or an abort reaches a stalled source", async () => {
  const unread = stalled();
  await readBatches(unread.stream).cancel("enough");
  strictEqual(await unread.cancelled, "enough");

  const begun = stalled(), reader = readBatches(begun.stream).getReader();
  const pending = reader.read();
  await begun.reading;
  await reader.cancel("enough");
  deepStrictEqual([await begun.cancelled, (await pending).done], [
    "enough",
    true,
  ]);

  const fitted = stalled(), controller = new AbortController();
  const fitting = fit(readBatches(fitted.stream), {
    k: 1,
    signal: controller.signal,
  });
  await fitted.reading;
  controller.abort("enough");
  await rejects(fitting, (it) => it === "enough");
  strictEqual(await fitted.cancelled, "enough");
});

Deno.test("the share that is read follows the files' sizes", async () => {
  const sharesOf = async (sources) => {
    const listing = await listInputs(sources), shares = [];
    const context = { signal: new AbortController().signal, warn() {} };
    for await (const _ of inputFrames(listing, {}, context)) {
      shares.push(listing.meter.share);
    }
    ok(!listing.meter.isReading);
    return shares;
  };
  deepStrictEqual(await sharesOf([CSV, encode(`x\n${"1\n".repeat(11)}`)]), [
    0.25,
    1,
  ]);
  deepStrictEqual(await sharesOf([CSV, new Blob([CSV]).stream()]), [
    null,
    null,
  ]);
  const long = encode(`x\n${"1.234567890123456\n".repeat(400_000)}`);
  await using server = serve(() => new Response(long));
  const shares = await sharesOf([server.url]);
  ok(shares[0] > 0 && shares[0] < 0.8 && shares.at(-1) === 1, String(shares));
});
