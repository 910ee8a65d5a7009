import { ok, strictEqual } from "node:assert";
import {
  parsePlainNumber,
  parseShortInteger,
} from "../../src/formats/text/plain_number.ts";
import { encode } from "../support/inputs.ts";

function parse(text: string) {
  return parsePlainNumber(encode(text), 0, text.length, ".".charCodeAt(0));
}

Deno.test("parsePlainNumber() agrees with Number to the last bit", () => {
  let state = 1;
  const next = (n: number) => (state = state * 48271 % 2147483647) % n;
  const trials = 200_000;
  let parsed = 0;
  for (let trial = 0; trial < trials; trial++) {
    const digits = Array.from({ length: 1 + next(21) }, () => next(10)).join(
      "",
    );
    const point = next(digits.length + 1);
    const text = (next(2) ? "-" : "") + digits.slice(0, point) + "." +
      digits.slice(point) + (next(4) ? "" : `e${next(21) - 10}`);
    const value = parse(text);
    if (Number.isNaN(value)) continue;
    strictEqual(value, Number(text), text);
    parsed++;
  }
  ok(parsed > 0.85 * trials, `only ${parsed} took the fast path`);
});

Deno.test("parsePlainNumber() leaves ties and non-numbers alone", () => {
  const ties = ["9007199254740993", "4503599627370496.5"];
  for (
    const text of [...ties, "", "-", ".", "1e", "1e+", "e5", "1.2.3", "1,5"]
  ) {
    strictEqual(parse(text), NaN, text);
  }
});

Deno.test("short integers are read whole, and any other byte is refused", () => {
  const parse = (bytes: Uint8Array, length: number) =>
    parseShortInteger(new DataView(bytes.buffer).getInt32(0, true), length);
  for (let n = 0; n < 10_000; n++) {
    const bytes = new TextEncoder().encode(`${n},-9`);
    strictEqual(parse(bytes, String(n).length), n);
  }
  for (let byte = 0; byte < 256; byte++) {
    for (let at = 0; at < 4; at++) {
      const isRead = parse(new Uint8Array(4).fill(57).with(at, byte), 4) >= 0;
      strictEqual(isRead, byte >= 48 && byte <= 57);
    }
  }
});
