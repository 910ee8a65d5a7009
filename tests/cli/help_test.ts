import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { VERSION } from "../../src/base/version.ts";
import { EXAMPLES } from "../../src/cli/examples.ts";
import { inPlainWords } from "../../src/cli/status.ts";
import { CLI, IRIS, output } from "../support/cli.ts";
import { tempFolder } from "../support/inputs.ts";
import { run } from "../support/processes.ts";

Deno.test("--version prints the version alone", async () => {
  strictEqual(await output(["--version"]), `${VERSION}\n`);
});

Deno.test("each page of --help ends in its examples", async () => {
  match(await output(["--help"]), /Examples:\n.*\n {2}dualmeans fit .* -o /);
  match(await output(["verify", "--help"]), /dualmeans verify [^\n]*\n$/);
});

Deno.test("the examples of --help run", async () => {
  using folder = tempFolder();
  // Formats are told by content, so one file can stand for all.
  for (const name of ["data.csv", "new.csv", "monday.csv", "vectors.npy"]) {
    folder.write(name, Deno.readFileSync(IRIS));
  }
  const lines = [...new Set(Object.values(EXAMPLES).flat())].map(([, args]) =>
    args
  );
  lines.unshift("summarize data.csv -k 10 -o tuesday.arrow");
  const script = lines.map((args) => `"$0" run -A "$1" ${args}`).join(" && ");
  await run("sh", ["-c", script, Deno.execPath(), CLI], { cwd: folder.path });
  const labelled = Deno.readTextFileSync(`${folder.path}/labelled.csv`);
  ok(labelled.split("\n")[0].endsWith(",cluster,distance"));
});

Deno.test("the bar says reading, with the share of the input", () => {
  const shown = (stage, meter) =>
    Object.values(inPlainWords({ stage, rows: 5, fraction: null }, meter));
  const meter = { isReading: true, share: 0.4 };
  deepStrictEqual(shown("summarize", meter), ["reading", 5, 0.4]);
  deepStrictEqual(shown("assign", meter), ["labelling", 5, 0.4]);
  deepStrictEqual(shown("summarize", { ...meter, isReading: false }), [
    "summarizing",
    5,
    null,
  ]);
});
