// Seeded damage to Parquet and Arrow must end in a result or a typed error.

import { deepStrictEqual, ok } from "node:assert";
import { DualmeansError } from "../../src/base/errors.ts";
import { seededRandom } from "../../src/base/random.ts";
import { ipcFileFrames } from "../../src/formats/ipc/ipc_frames.ts";
import { toIpc } from "../../src/formats/ipc/to_ipc.ts";
import { parquetFrames } from "../../src/formats/parquet/parquet_frames.ts";
import { ParquetWriter } from "../../src/formats/parquet/parquet_writer.ts";
import { TypedColumns } from "../../src/formats/typed/typed_columns.ts";
import { inMemory } from "../../src/formats/model/read_model.ts";
import { pythonTest, tempFolder } from "../support/inputs.ts";

/** MUTATIONS=3000 searches further. */
const MUTATIONS = Number(Deno.env.get("MUTATIONS") ?? 50);
/** Small counts, and the largest ones as words and as varints. */
const PATCHES = [[0], [1], [127], [255], [255, 255, 255, 127], [
  254,
  255,
  255,
  255,
  7,
]];
const MAX_BYTES = 2 ** 24;

function mutate(bytes, random) {
  const pick = (count) => Math.floor(random() * count), damaged = bytes.slice();
  for (let edits = 1 + pick(2); edits > 0; edits--) {
    const at = pick(bytes.length - 5);
    if (random() < 0.5) damaged[at] ^= 1 << pick(8);
    else damaged.set(PATCHES[pick(PATCHES.length)], at);
  }
  return damaged;
}

/** Does all that `fit` and `assign` do with the frames, and gives their cells. */
async function consume(name, bytes) {
  const read = name.endsWith("parquet") ? parquetFrames : ipcFileFrames,
    found = [];
  for await (const frame of read(inMemory(bytes, name), name)) {
    const { rows: length } = frame;
    for (const [i, { kind }] of frame.columns.entries()) {
      if (kind === "number" || kind === "vector") await frame.numbers(i, 0);
      const cells = await frame.cells(i);
      found.push(Array.from({ length }, (_, row) => cells(row)));
    }
    const layout = {
      first: frame,
      added: ["cluster", "distance"],
      features: [],
    };
    const labels = {
      clusters: new Int32Array(length),
      distances: new Float64Array(length),
    };
    await toIpc(frame, new TypedColumns(layout));
    const writer = new ParquetWriter(layout, new TypedColumns(layout));
    await Array.fromAsync(writer.write(frame, labels));
    Array.from(writer.end());
  }
  return found;
}

/** Notes the largest array that is asked for, even if it is never touched. */
function watchAllocations() {
  const names = ["Uint8Array", "Int32Array", "BigInt64Array", "Float64Array"];
  const originals = Object.fromEntries(names.map((it) => [it, globalThis[it]]));
  const watch = {
    largest: 0,
    [Symbol.dispose]: () => void Object.assign(globalThis, originals),
  };
  for (const name of names) {
    globalThis[name] = new Proxy(originals[name], {
      construct(Type, args) {
        if (typeof args[0] === "number") {
          watch.largest = Math.max(
            watch.largest,
            args[0] * Type.BYTES_PER_ELEMENT,
          );
        }
        return new Type(...args);
      },
    });
  }
  return watch;
}

pythonTest(
  "damaged Parquet and Arrow end in a result or a typed error",
  async (_, python) => {
    using folder = tempFolder();
    python(`${import.meta.dirname}/parquet_samples.py`, folder.path, "sound");
    const names = Array.from(Deno.readDirSync(folder.path), (it) => it.name)
      .sort();
    let reference;
    for (const [seed, name] of names.entries()) {
      const bytes = Deno.readFileSync(`${folder.path}/${name}`),
        random = seededRandom(seed);
      const shared = (await consume(name, bytes)).slice(0, 6);
      deepStrictEqual(shared, reference ??= shared, name);
      using allocations = watchAllocations();
      let refused = 0;
      for (let i = 0; i < MUTATIONS; i++) {
        await consume(name, mutate(bytes, random)).catch((error) => {
          ok(error instanceof DualmeansError, `${name}, ${i}: ${error.stack}`);
          refused++;
        });
        ok(
          allocations.largest < MAX_BYTES,
          `${name}, ${i}: ${allocations.largest} bytes`,
        );
      }
      ok(refused > MUTATIONS / 10, name);
    }
  },
);
