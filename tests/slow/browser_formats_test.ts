// Every format in Chromium, against what Deno makes of the same bytes.

import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import zlib from "node:zlib";
import * as library from "../../mod.ts";
import { npy, vecs, workbookFixture } from "../support/formats.ts";
import { concat, encode } from "../support/inputs.ts";
import { blobs } from "../support/points.ts";
import { blank, ISOLATION, testInChromium } from "./browser_harness.ts";
import * as arrow from "npm:apache-arrow@21.2.0";
import { parquetWriteBuffer } from "npm:hyparquet-writer@0.17.0";
import lz4 from "npm:lz4js@0.2.0";

const ROWS = blobs({ rows: 300, dims: 2, groups: 3 }).map((row) =>
  row.map((x) => Math.round(8 * x) / 8)
);
const [X, Y] = [0, 1].map((j) => Float64Array.from(ROWS, (row) => row[j]));
const lines = (line) => encode(ROWS.map(line).join("\n") + "\n");
const CSV = concat(
  encode("x,y,name\n"),
  lines(([x, y], i) => `${x},${y},é${i % 7}`),
);

function parquet(codec, pack?) {
  const columnData = [{ name: "x", data: X }, { name: "y", data: Y }];
  const compressors = pack && { [codec]: (bytes) => pack(bytes) };
  return new Uint8Array(parquetWriteBuffer({ columnData, codec, compressors }));
}

function ipc(layout, codec?, pack?) {
  const type = arrow.CompressionType[codec];
  if (pack) {
    arrow.compressionRegistry.set(type, { encode: (bytes) => pack(bytes) });
  }
  const file = Buffer.from(
    arrow.tableToIPC(arrow.tableFromArrays({ x: X, y: Y }), layout, type),
  );
  // apache-arrow puts the packed size before a buffer, where the unpacked belongs.
  for (const column of pack ? [X, Y] : []) {
    const start = file.indexOf(pack(new Uint8Array(column.buffer)));
    file.writeBigInt64LE(BigInt(column.byteLength), start - 8);
  }
  return file;
}

const FILES = {
  "a.csv": CSV,
  "utf16.csv": Buffer.from(`\ufeff${Buffer.from(CSV)}`, "utf16le"),
  "members.csv.gz": concat(
    zlib.gzipSync(CSV.slice(0, 99)),
    zlib.gzipSync(CSV.slice(99)),
  ),
  "frames.csv.zst": concat(
    zlib.zstdCompressSync(CSV.slice(0, 99)),
    zlib.zstdCompressSync(CSV.slice(99)),
  ),
  "a.jsonl": lines(([x, y]) => JSON.stringify({ x, y })),
  "a.libsvm": lines(([x, y]) => `1 1:${x} 2:${y}`),
  "a.vec": concat(encode("300 2\n"), lines(([x, y], i) => `w${i} ${x} ${y}`)),
  "a.fvecs": vecs(ROWS),
  "big_endian.npy": npy("'>f8'", "300", Buffer.from(X.slice().buffer).swap64()),
  "a.xlsx": workbookFixture("pandas"),
  "a.arrow": ipc("file"),
  "lz4.arrows": ipc("stream", "LZ4_FRAME", lz4.compress),
  "zstd.arrow": ipc("file", "ZSTD", zlib.zstdCompressSync),
  "snappy.parquet": parquet("SNAPPY"),
  "gzip.parquet": parquet("GZIP", zlib.gzipSync),
  "zstd.parquet": parquet("ZSTD", zlib.zstdCompressSync),
  "brotli.parquet": parquet("BROTLI", zlib.brotliCompressSync),
  "a.parquet.gz": zlib.gzipSync(parquet("SNAPPY")),
};

const DAMAGED = {
  "cut.csv.gz": zlib.gzipSync(CSV).subarray(0, 400),
  "cut.csv.zst": zlib.zstdCompressSync(CSV).subarray(0, 400),
  "long_brotli.parquet": parquet(
    "BROTLI",
    (bytes) => zlib.brotliCompressSync(concat(bytes, bytes)),
  ),
  "cut_brotli.parquet": parquet(
    "BROTLI",
    (bytes) => zlib.brotliCompressSync(bytes).subarray(0, 30),
  ),
};

// Each job runs in both runtimes, so it may use nothing but its arguments.

async function readEach({ fit, readBatches }, base, names) {
  const found = {};
  for (const name of names) {
    found[name] = await fit(readBatches(base + name), {
      k: 2,
      missing: "skip",
      onWarning() {},
    })
      .then(({ centers }) => centers, ({ code, message }) => code ?? message);
  }
  return found;
}

async function writeEach(library, base) {
  const {
    assign,
    fit,
    kmeans,
    readBatches,
    readModel,
    writeBatches,
    writeModel,
  } = library;
  const file = await (await fetch(`${base}a.csv`)).blob();
  const model = await fit(readBatches(file), { k: 3 }), found = {};
  for (const format of ["csv", "json", "arrow", "parquet"]) {
    const write = (transform) =>
      new Response(
        readBatches(file).pipeThrough(transform).pipeThrough(
          writeBatches({ format }),
        ),
      ).bytes();
    const { centers } = await fit(readBatches(await write(assign(model))), {
      k: 3,
    });
    found[format] = [centers];
    if (format === "csv") continue;
    found[format].push(
      (await readModel(await writeModel(model, { format }))).centers,
    );
    if (format === "json") continue;
    found[format].push(
      (await readModel(await write(kmeans({ k: 2 })))).centers,
    );
  }
  return found;
}

async function callTheRest(library, base) {
  const { fit, label, readBatches, report, summarize, verify } = library;
  const rows = () => readBatches(`${base}a.csv`);
  const certified = await fit(rows(), {
    k: 3,
    certify: true,
    effort: "fast",
    onWarning() {},
  });
  const places = [[48, 2], [52, 13], [-33, 151], [40, -74]].map((
    [lat, lon],
  ) => ({ lat, lon }));
  const pages = [
    await report(rows(), certified),
    await report(places, await fit(places, { k: 2, metric: "geo" })),
  ];
  const pixels = { values: Uint8ClampedArray.of(0, 0, 9, 9, 0, 2), width: 2 };
  return {
    verified: await verify(rows(), certified.certificate),
    summarized:
      (await fit(await summarize(rows(), { k: 3 }), { k: 3 })).centers,
    response:
      (await fit(readBatches(await fetch(`${base}a.csv`)), { k: 3 })).centers,
    clusters: [...(await label(pixels, { k: 2 })).clusters],
    marks: pages.map((html) => html.match(/<(circle|path)\b/g).length),
  };
}

/** Takes away what Safari lacks. */
function lackNewerFeatures() {
  delete ReadableStream.prototype[Symbol.asyncIterator];
  delete ReadableStream.prototype.values;
  delete ReadableStream.from;
  delete globalThis.DisposableStack;
  delete globalThis.AsyncDisposableStack;
  delete globalThis.SuppressedError;
  delete Uint8Array.prototype.toBase64;
  delete Uint8Array.fromBase64;
  delete Promise.try;
  const RealSymbol = Symbol;
  globalThis.Symbol = (name) => RealSymbol(name);
  for (const key of Object.getOwnPropertyNames(RealSymbol)) {
    if (!/dispose|^name|^length/i.test(key)) Symbol[key] = RealSymbol[key];
  }
}

/** Runs the job in a page, by relative URLs, checks it against Deno, and gives its result. */
async function agree({ serve, open }, headers, job, names?) {
  const origin = serve(headers, (path) => {
    const bytes = FILES[path.slice(1)] ?? DAMAGED[path.slice(1)];
    return bytes ? new Response(bytes) : blank(headers)(path);
  });
  const page = await open(
    origin,
    headers === ISOLATION ? undefined : lackNewerFeatures,
  );
  const found = await page.evaluate(
    `import("/dualmeans/mod.js").then(async (library) =>
      JSON.stringify(await (${job})(library, "", ${JSON.stringify(names)})))`,
  );
  const expected = await job(library, `${origin}/`, names);
  deepStrictEqual(JSON.parse(found), JSON.parse(JSON.stringify(expected)));
  return expected;
}

testInChromium("a browser agrees with Deno", {
  async "on every input format"(site) {
    const found = await agree(site, {}, readEach, Object.keys(FILES));
    for (const name in FILES) {
      ok(Array.isArray(found[name]), `${name}: ${found[name]}`);
    }
  },

  async "on damaged and missing files"(site) {
    const found = await agree(site, ISOLATION, readEach, [
      ...Object.keys(DAMAGED),
      "missing.csv",
    ]);
    for (const name in DAMAGED) strictEqual(found[name], "MALFORMED_INPUT");
    match(found["missing.csv"], /IO_FAILED/);
  },

  async "on every output format"(site) {
    await agree(site, {}, writeEach);
  },

  async "on certificates, summaries, pixels and reports"(site) {
    await agree(site, {}, callTheRest);
  },
});
