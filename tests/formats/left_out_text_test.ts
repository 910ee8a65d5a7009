import { deepStrictEqual, match } from "node:assert";
import { readFile } from "../support/inputs.ts";

async function warningsOf(cell) {
  const lines = Array.from({ length: 100 }, (_, i) => `${cell(i)},${i % 7}\n`);
  return (await readFile(`title,x\n${lines.join("")}`)).warnings;
}

Deno.test("a rare number among names draws no warning", async () => {
  deepStrictEqual(await warningsOf((i) => i === 9 ? 1776 : `Film ${i}`), []);
});

Deno.test("numbers that text may hide draw a warning", async () => {
  const frequent = (i) => i % 4 === 0 ? i : `Film ${i}`;
  const amongPlaceholders = (i) => i === 9 ? 1776 : "pending";
  for (const cell of [frequent, amongPlaceholders]) {
    match((await warningsOf(cell)).join(), /"title" is left out.*some numbers/);
  }
});
