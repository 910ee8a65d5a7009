import { ok, strictEqual } from "node:assert";
import {
  NUMBER_BYTES,
  putShortest,
} from "../../src/formats/lines/shortest_digits.ts";

/** Set it to millions for a longer search. */
const ROUNDS = Number(Deno.env.get("DUALMEANS_FUZZ_ROUNDS") ?? 10_000);

const bytes = new Uint8Array(NUMBER_BYTES), view = new DataView(bytes.buffer);
const value = new Float64Array(1), bits = new BigInt64Array(value.buffer);

function textOf(x) {
  value[0] = x;
  const end = putShortest(view, 0, value, 0);
  return end < 0 ? null : String.fromCharCode(...bytes.subarray(0, end));
}

function check(x) {
  const isCovered = Math.abs(x) >= 1e-6 && Math.abs(x) < 1e15;
  strictEqual(textOf(x), isCovered || Object.is(x, 0) ? String(x) : null);
}

function checkAround(x, ulps) {
  for (let step = -ulps; step <= ulps; step++) {
    value[0] = x;
    bits[0] += BigInt(step);
    check(value[0]);
  }
}

Deno.test("putShortest() writes the fewest digits that read back", () => {
  strictEqual(textOf(0.1 + 0.2), "0.30000000000000004");
  strictEqual(textOf(-1200.5), "-1200.5");
  strictEqual(textOf(0.000001), "0.000001");
  strictEqual(textOf(3e12), "3000000000000");
  strictEqual(textOf(0), "0");
  for (const x of [-0, NaN, Infinity, 1e-7, 1e15, 5e-324]) {
    ok(textOf(x) === null, String(x));
  }
});

Deno.test("putShortest() agrees with String around powers of 2 and 10", () => {
  for (let power = -22; power < 53; power++) checkAround(2 ** power, 50);
  for (let power = -7; power < 17; power++) {
    for (let digit = 1; digit < 10; digit++) {
      checkAround(Number(`${digit}e${power}`), 50);
    }
  }
});

Deno.test("putShortest() agrees with String on random numbers", () => {
  let state = 1;
  const next = () => (state = state * 48271 % 2147483647) / 2147483647;
  const below = (limit) => Math.floor(next() * limit);
  for (let round = 0; round < ROUNDS; round++) {
    const x = (next() + next() / 2 ** 31 - 0.5) * 2 ** (below(74) - 21);
    check(x);
    check(Math.fround(x));
    check(Math.round(x));
    // Short decimals and their neighbours lie at the edges of the reach.
    checkAround(Number(x.toPrecision(1 + below(16))), 1);
    // Short binary fractions end in 5, and so make ties.
    check(Math.floor(next() * 2 ** below(54)) / 2 ** below(40));
  }
});
