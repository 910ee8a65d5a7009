import {
  deepStrictEqual,
  doesNotMatch,
  match,
  ok,
  strictEqual,
} from "node:assert";
import { gzipSync } from "node:zlib";
import {
  tableFromArrays,
  tableFromIPC,
  tableToIPC,
} from "npm:apache-arrow@21.2.0";
import { parseNames } from "../../src/cli/flags.ts";
import { inputSource } from "../../src/io/inputs.ts";
import { progressLine } from "../../src/cli/status.ts";
import { CLI, decode, fails, IRIS, run, spawn } from "../support/cli.ts";
import { encode, tempFolder } from "../support/inputs.ts";

Deno.test("fit prints the model as JSON, and its summary apart", async () => {
  const result = await run(["fit", IRIS, "-k", "3", "--format", "json"]);
  const model = JSON.parse(result.stdout);
  strictEqual(result.code, 0);
  strictEqual(model.cost.toFixed(5), "78.85144");
  deepStrictEqual(model.counts.sort(), [38, 50, 62]);
  deepStrictEqual(
    [model.rows, model.costIsExact, model.lowerBound, model.centers[2].length],
    [150, true, null, model.columns.length],
  );
  ok(model.seconds.total > 0 && Object.keys(model.seconds).length > 1);
  match(
    result.stderr,
    /Features: "sepal_length".*\nNot used: "species"\n150 rows/,
  );
});

Deno.test("fit reads standard input in any format, and pipes get CSV", async () => {
  const table = tableFromArrays({ x: [0, 4], w: [3, 3] });
  const inputs = [
    "x;w\n0;3\n4;3\n",
    gzipSync('{"x":0,"w":3}\n{"x":4,"w":3}\n'),
    tableToIPC(table, "stream"),
    tableToIPC(table, "file"),
  ];
  for (const input of inputs) {
    const { stdout } = await run(
      ["fit", "-", "-k", "1", "--weight", "w"],
      input,
    );
    strictEqual(stdout, "cluster,x,count,weight,cost\n0,2,2,6,24\n");
  }
});

Deno.test("fit passes every flag on", async () => {
  const flags =
    "--delimiter : --decimal , --header 2 --columns b --missing skip " +
    "--seed 7 --effort fast --memory 64M --workers 1 --format json";
  const input = "t:t\na:b\n1:1,250\n2:NA\n";
  const { stdout } = await run(["fit", "-", "-k1", ...flags.split(" ")], input);
  const { centers, skippedRows, seed, effort, workers } = JSON.parse(stdout);
  deepStrictEqual([centers, skippedRows, seed, effort, workers], [
    [[1.25]],
    1,
    7,
    "fast",
    1,
  ]);
});

Deno.test("fit writes Arrow to a pipe, and files by their names", async () => {
  using folder = tempFolder();
  const args = ["fit", IRIS, IRIS, "-k", "3"];
  const { bytes } = await run([...args, "--format", "arrow"]);
  deepStrictEqual([...tableFromIPC(bytes).getChild("count")!].sort(), [
    100n,
    124n,
    76n,
  ]);
  const starts = { "m.arrow": "ARROW1", "m.CSV": "cluster,", "m.json": "{" };
  for (const [name, start] of Object.entries(starts)) {
    const path = `${folder.path}/${name}`;
    strictEqual((await run([...args, "--output", path])).stdout, "");
    ok(Deno.readTextFileSync(path).startsWith(start));
  }
});

Deno.test("bad data exits with 1 and leaves the old output", async () => {
  using folder = tempFolder();
  const output = folder.write("m.arrow", "old");
  const args = ["fit", "-", "-k", "1", "--output", output];
  const cut = tableToIPC(tableFromArrays({ x: [1, 2, 3] })).subarray(0, -20);
  await fails(1, /line 3 of standard input/, args, "a,b\n1,2\n3,\n");
  await fails(1, /NO_ROWS/, args, "");
  await fails(1, /NO_ROWS/, args, "a,b\n");
  await fails(1, /no numeric column/, args, "a,b\nx,y\n");
  await fails(1, /cut off/, args, cut);
  await fails(1, /absent\\u001b.* no such file/, [
    "fit",
    "absent\x1b",
    "-k",
    "1",
  ]);
  await fails(1, /Could not write/, [
    "fit",
    IRIS,
    "-k1",
    "--output",
    `${output}/x`,
  ]);
  strictEqual(Deno.readTextFileSync(output), "old");
  strictEqual([...Deno.readDirSync(folder.path)].length, 1);
});

Deno.test("bad usage exits with 2, before any input is read", async () => {
  using folder = tempFolder();
  const input = folder.write("in.csv", "a\n1\n");
  for (const k of ["0", "-1", "2.5", "NaN"]) {
    await fails(2, /k option .* an integer|whole number/, [
      "fit",
      "absent",
      "-k",
      k,
    ]);
  }
  await fails(2, /Usage/, []);
  await fails(2, /-k/, ["fit", input]);
  await fails(2, /Did you mean --columns/, [
    "fit",
    input,
    "-k1",
    "--colums",
    "a",
  ]);
  await fails(2, /"b".*among "a"/, ["fit", input, "-k1", "--columns", "b"]);
  await fails(2, /only once/, ["fit", "-", "-", "-k1"]);
  await fails(2, /overwrite an input/, [
    "fit",
    input,
    "-k1",
    "--output",
    input,
  ]);
  await fails(2, /cannot be written/, [
    "fit",
    input,
    "-k1",
    "--output",
    "m.xlsx",
  ]);
});

Deno.test("--help goes to standard output, and the manual has every flag", async () => {
  const manual = Deno.readTextFileSync(
    `${import.meta.dirname}/../../docs/reference/cli.md`,
  );
  for (const command of ["fit", "assign", "verify", "summarize"]) {
    const { code, stdout } = await run([command, "--help"]);
    strictEqual(code, 0);
    match(stdout, new RegExp(`Usage: dualmeans ${command}`));
    for (const flag of stdout.match(/--[a-z]+/g)!) {
      ok(manual.includes(flag), flag);
    }
  }
});

Deno.test("a closed pipe ends quietly", async () => {
  const child = spawn(["fit", "-", "-k", "1"]);
  await child.stdout.cancel();
  await ReadableStream.from([encode("a\n1\n")]).pipeTo(child.stdin);
  const stderr = await new Response(child.stderr).text();
  deepStrictEqual([(await child.status).code, stderr], [0, ""]);
});

Deno.test("files can be reopened, and standard input cannot", async () => {
  strictEqual((await inputSource([IRIS, IRIS], {})).canReopen, true);
  for (const path of ["-", "/dev/null"]) {
    strictEqual((await inputSource([IRIS, path], {})).canReopen, false);
  }
});

Deno.test("CSV in and text out load no optional library", () => {
  const args = ["info", "--json", CLI];
  const { stdout } = new Deno.Command(Deno.execPath(), { args }).outputSync();
  const { roots, modules } = JSON.parse(decode(stdout));
  const loaded = new Set<string>(roots);
  for (const specifier of loaded) {
    const module = modules.find((m: { specifier: string }) =>
      m.specifier === specifier
    );
    for (const { code, isDynamic } of module?.dependencies ?? []) {
      if (code && !isDynamic) loaded.add(code.specifier);
    }
  }
  match([...loaded].join(), /csv_frames/);
  doesNotMatch(
    [...loaded].join(),
    /apache-arrow|hyparquet|lz4js|node:zlib|plot|linkedom/,
  );
});

Deno.test("--columns takes quoted names, and may be repeated", () => {
  deepStrictEqual(parseNames('b c, "d,""e"""', ["a"]), ["a", "b c", 'd,"e"']);
});

Deno.test("the progress bar shows the share that is done", () => {
  strictEqual(
    progressLine({ stage: "refine", rows: 1234567, fraction: 0.25 }, 2),
    "[#####---------------] refine 25%, 1,234,567 rows, 2.0 s",
  );
});
