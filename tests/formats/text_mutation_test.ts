import { ok, strictEqual } from "node:assert";
import { DualmeansError } from "../../src/base/errors.ts";
import { seededRandom } from "../../src/base/random.ts";
import { ByteReader } from "../../src/formats/bytes/byte_reader.ts";
import { framesToChunks } from "../../src/formats/chunk_source.ts";
import { csvFrames } from "../../src/formats/csv/csv_frames.ts";
import { wkbPoint } from "../../src/formats/frames/points.ts";
import { encode, readChunks, readSource } from "../support/inputs.ts";

const TABLES = [
  'x,y,note\r\n1.5,-2e3,"a ""b"",\nc"\r\n3,4,d\r\n5,NA,\r\n',
  "Title\nx;y\n1,5;1.200 €\n(2);3 €\n",
  "1\t[0.5,1,2]\n2\t[3,4,5e-1]\n3\t[6,7,8]\n",
  'doc,v\na,"[ 1.  2.\n  3.]"\nb,[4. 5. 6.]\n',
  'the 0.1 0.2\n" 0.3 0.4\nof 0.5 0.6\n" 0.7 0.8\n',
  "a,{1,2,3}\nb,{4,5,6}\n",
];
const CELLS = [
  "array([1., 2., nan], dtype=float32)",
  "[np.float64(1.5), 2e3, -inf]",
  "{1:1.5,3:2}/3",
  "(3,[0,2],[1.5,2.0])",
  '{"type":0,"size":3,"indices":[0,2],"values":[1.5,2]}',
  '{"0":1,"1":2,"2":3}',
  '{"type":"Point","coordinates":[1,2]}',
  '{"a":{"v":[1,2]}}',
  "POINT (1 2)",
];
const TELLING = encode('"\n\r,;\t []{}():/.-e09\0');

function mutate(original: Uint8Array, random: () => number) {
  const bytes = [...original];
  const below = (count: number) => Math.floor(random() * count);
  for (let edits = 1 + below(3); edits > 0; edits--) {
    const at = below(bytes.length);
    const byte = random() < 0.8 ? TELLING[below(TELLING.length)] : below(256);
    const added = [[byte], [], bytes.slice(below(at), at)][below(3)];
    bytes.splice(at, random() < 0.05 ? Infinity : below(3), ...added);
  }
  return Uint8Array.from(bytes);
}

function readCsv(bytes: Uint8Array) {
  return readChunks(
    framesToChunks(
      false,
      (it) => csvFrames(ByteReader.of(bytes), "it", {}, it),
    ),
  );
}

async function isRead(reading: Promise<unknown>, input: Uint8Array) {
  try {
    return Boolean(await reading);
  } catch (error) {
    const shown = JSON.stringify(new TextDecoder().decode(input));
    ok(error instanceof DualmeansError, `${error} from ${shown}`);
    return false;
  }
}

Deno.test("damaged tables end in rows or a typed error", async () => {
  const random = seededRandom(1), outcomes = new Set<boolean>();
  for (let i = 0; i < 900; i++) {
    const bytes = mutate(encode(TABLES[i % TABLES.length]), random);
    outcomes.add(await isRead(readCsv(bytes), bytes));
  }
  strictEqual(outcomes.size, 2);
});

Deno.test("damaged cells end in numbers or a typed error", async () => {
  const random = seededRandom(2), outcomes = new Set<boolean>();
  for (let i = 0; i < 2700; i++) {
    const sound = CELLS[i % CELLS.length],
      bytes = mutate(encode(sound), random);
    const damaged = new TextDecoder().decode(bytes);
    const cells = i % 2 ? [damaged] : [sound, sound, damaged];
    outcomes.add(await isRead(readSource(cells.map((v) => ({ v }))), bytes));
  }
  strictEqual(outcomes.size, 2);
});

Deno.test("damaged WKB is a point or nothing", () => {
  const random = seededRandom(3), sound = new Uint8Array(25);
  sound.set([1, 1, 0, 0, 0x20]);
  const lengths = Array.from(
    { length: 2000 },
    () => wkbPoint(mutate(sound, random))?.length,
  );
  strictEqual(new Set(lengths).size, 2);
});

Deno.test("long runs of one pattern do not stall the parsers", async () => {
  for (const unit of ["[", "(1,", '"', '" ', " ", "1", "{1:", ",a=", "\n"]) {
    const run = unit.repeat(30_000);
    for (const text of [run, `[${run}]`, `{${run}}/3`, `POINT (${run}`]) {
      await isRead(readSource([{ v: text }]), encode(unit));
    }
    await isRead(readCsv(encode(`a,[1,2]\nb,[3,4]\nc,${run}\n`)), encode(unit));
  }
});
