import { deepStrictEqual, rejects, strictEqual } from "node:assert";
import { writeAll } from "../../src/io/write_all.ts";
import { WriteBehind } from "../../src/io/write_behind.ts";

const pause = () => new Promise((resume) => setTimeout(resume));

/** Takes part of what it is given, late, and fails once it has `room` bytes. */
function slowFile(room = Infinity) {
  const parts = [];
  let length = 0;
  return {
    bytes: () => new Blob(parts).bytes(),
    async write(bytes) {
      await pause();
      if (length >= room) throw new Error("no space left");
      parts.push(bytes.slice(0, Math.ceil(bytes.length * 0.9)));
      length += parts.at(-1).length;
      return parts.at(-1).length;
    },
  };
}

Deno.test("WriteBehind keeps the order of pieces that their maker reuses", async () => {
  const file = slowFile(), writer = new WriteBehind(file);
  const reused = new Uint8Array(3 * 2 ** 20), expected = [];
  for (const [i, length] of [10, 0, 500, reused.length, 7].entries()) {
    const piece = reused.fill(i + 1).subarray(0, length);
    expected.push(piece.slice());
    await writeAll(writer, piece);
  }
  reused.fill(0);
  await writer.flush();
  deepStrictEqual(await file.bytes(), await new Blob(expected).bytes());
});

Deno.test("WriteBehind reports a failure at the next write, and at the end", async () => {
  await using writer = new WriteBehind(slowFile(0));
  await writer.write(new Uint8Array(5));
  await pause();
  await rejects(writer.write(new Uint8Array(5)), /no space left/);
  await rejects(writer.flush(), /no space left/);
});

Deno.test("WriteBehind finishes its write before it is disposed of", async () => {
  const file = slowFile();
  {
    await using writer = new WriteBehind(file);
    await writer.write(new Uint8Array(50));
  }
  strictEqual((await file.bytes()).length, 50);
});
