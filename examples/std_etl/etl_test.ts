import { CsvParseStream } from "@std/csv/parse-stream";
import { tableFromIPC } from "apache-arrow";
import { strictEqual } from "node:assert";
import { csvRows, jsonRows, writeCenters } from "./etl.ts";

const IRIS = `${import.meta.dirname}/../../fixtures/iris.csv`;

async function expectIrisCost(rows: ReadableStream<object>) {
  const output = await Deno.makeTempFile();
  await writeCenters(rows, 3, output);
  const costs = tableFromIPC(await Deno.readFile(output)).getChild("cost")!;
  await Deno.remove(output);
  strictEqual([...costs].reduce((a, b) => a + b).toFixed(5), "78.85144");
}

Deno.test("CsvParseStream's records are clustered", async () => {
  await expectIrisCost(await csvRows(IRIS));
});

Deno.test("CsvParseStream's string arrays are clustered", async () => {
  const text = ReadableStream.from([await Deno.readTextFile(IRIS)]);
  await expectIrisCost(text.pipeThrough(new CsvParseStream()));
});

Deno.test("TextLineStream's JSON lines are clustered", async () => {
  const rows = await Array.fromAsync(await csvRows(IRIS));
  const input = await Deno.makeTempFile();
  const lines = rows.map((row) => `${JSON.stringify(row)}\r\n`);
  await Deno.writeTextFile(input, lines.join(""));
  await expectIrisCost(await jsonRows(input));
  await Deno.remove(input);
});
