import { deepStrictEqual, match, ok, strictEqual, throws } from "node:assert";
import { readModel } from "../../mod.ts";
import { showBound } from "../../src/base/text/costs.ts";
import { parseKs } from "../../src/cli/flags.ts";
import { fails, IRIS, output, run } from "../support/cli.ts";
import { tempFolder } from "../support/inputs.ts";

async function fitJson(flags: string[], input: string) {
  return JSON.parse(
    await output(["fit", "-", "--format", "json", ...flags], input),
  );
}

Deno.test("--standardize and --metric choose the space, and are saved", async () => {
  const scaled = await fitJson(["-k1", "--standardize"], "a,b\n0,0\n4,1000\n");
  deepStrictEqual([scaled.scales, scaled.centers, scaled.cost], [[0.5, 0.002], [
    [2, 500],
  ], 4]);
  const cosine = await fitJson(
    ["-k2", "--metric", "cosine"],
    "a,b\n1,0\n50,0\n0,2\n",
  );
  deepStrictEqual([cosine.metric, cosine.centers, cosine.cost], ["cosine", [[
    0,
    1,
  ], [1, 0]], 0]);
  await fails(2, /cosine .*--standardize/, [
    "fit",
    IRIS,
    "-k1",
    "--standardize",
    "--metric",
    "cosine",
  ]);
});

Deno.test("--init keeps cluster numbers, and may replace its own model", async () => {
  using folder = tempFolder();
  const path = `${folder.path}/model.arrow`;
  await output(["fit", "-", "-k2", "--output", path], "x,y\n0,0\n1,100\n");
  // In the order of their coordinates, the two would now change places.
  const moved = "extra,y,x\n7,0,3\n8,100,2\n";
  await output(["fit", "-", "--init", path, "--output", path], moved);
  deepStrictEqual((await readModel(Deno.readFileSync(path))).centers, [[3, 0], [
    2,
    100,
  ]]);
  const grown = await fitJson(["--init", path, "-k3"], `${moved}9,50,-80\n`);
  deepStrictEqual(grown.centers, [[3, 0], [2, 100], [-80, 50]]);
  await fails(1, /INVALID_MODEL/, ["fit", IRIS, "--init", IRIS]);
});

Deno.test("--penalty decides the number of clusters, up to -k", async () => {
  const rows = "x\n0\n1\n100\n101\n200\n201\n";
  const count = async (...flags: string[]) =>
    (await fitJson(flags, rows)).centers.length;
  strictEqual(await count("--penalty", "50"), 3);
  strictEqual(await count("--penalty", "1e6"), 1);
  strictEqual(await count("--penalty", "50", "-k2"), 2);
  await fails(2, /Give a number/, ["fit", IRIS, "--penalty", "0x10"]);
  await fails(2, /positive number/, ["fit", IRIS, "--penalty", "0"]);
});

Deno.test("-k takes ranges and lists", () => {
  deepStrictEqual(parseKs("7"), 7);
  deepStrictEqual(parseKs("2..4"), [2, 3, 4]);
  deepStrictEqual(parseKs("2-3, 8,9..9"), [2, 3, 8, 9]);
  for (const text of ["", "5..2", "2..", "2,,3", "1..99999999999", "2.5"]) {
    throws(() => parseKs(text), /whole number/);
  }
});

Deno.test("a range of k prints its scores and the suggestion", async () => {
  const rows = [0, 100, 200].flatMap((x) => [x, x + 1, x + 2]).join("\n");
  const { stdout, stderr } = await run([
    "fit",
    "-",
    "-k",
    "2..4",
    "--format",
    "json",
  ], `x\n${rows}\n`);
  match(
    stderr,
    /k +cost at most +silhouette\n2 .*\n3 +6(\.0+)? +0\.987 +<- suggested\n4 .*\nSuggested k: 3\n/,
  );
  const { kScores, centers } = JSON.parse(stdout);
  deepStrictEqual([kScores.map(({ k }) => k), centers], [[2, 3, 4], [
    [1],
    [101],
    [201],
  ]]);
});

Deno.test("--certificate writes a proof that verify accepts for those rows only", async () => {
  using folder = tempFolder();
  const path = `${folder.path}/proof.json`;
  const rows = "x,y\n0,0\n2,0\n9,1\n9,3\n";
  const fitted = await run([
    "fit",
    "-",
    "-k2",
    "--format",
    "json",
    "--certificate",
    path,
  ], rows);
  const { lowerBound, cost, certificate } = JSON.parse(fitted.stdout);
  ok(lowerBound > 0 && lowerBound <= cost && !("witness" in certificate));
  match(fitted.stderr, /Certified: .*the best possible \(lower bound \d/);
  const args = ["verify", "-", "--certificate", path];
  strictEqual(JSON.parse(await output(args, rows)).lowerBound, lowerBound);
  await fails(
    1,
    /other rows.*INVALID_CERTIFICATE/,
    args,
    rows.replace("9,3", "9,2"),
  );
  await fails(1, /not JSON/, ["verify", IRIS, "--certificate", IRIS]);
  strictEqual(
    (await fitJson(["-k2", "--certify"], rows)).lowerBound,
    lowerBound,
  );
});

Deno.test("a printed bound is never rounded up", () => {
  deepStrictEqual([0, 2.5, 1.23456789, 999999999].map(showBound), [
    "0",
    "2.5",
    "1.234567",
    "9.999999e+8",
  ]);
});

Deno.test("--report writes a page beside the usual output", async () => {
  using folder = tempFolder();
  const path = `${folder.path}/report.html`;
  match(await output(["fit", IRIS, "-k3", "--report", path]), /^cluster,/);
  const page = Deno.readTextFileSync(path);
  ok(page.includes("<svg") && page.includes("petal_width"));
});

Deno.test("no output may replace an input or another output", async () => {
  using folder = tempFolder();
  const input = folder.write("in.csv", "a\n1\n"), out = `${folder.path}/out`;
  const args = ["fit", input, "-k1"];
  await fails(2, /overwrite an input/, [...args, "--report", input]);
  await fails(2, /Two outputs/, [
    ...args,
    "--output",
    out,
    "--certificate",
    `${folder.path}/./out`,
  ]);
  await fails(2, /names no file/, [...args, "--report", "-"]);
  await fails(1, /Could not write/, [...args, "--report", `${out}/page.html`]);
  strictEqual([...Deno.readDirSync(folder.path)].length, 1);
});

Deno.test("fit takes what summarize wrote, but cannot certify it", async () => {
  using folder = tempFolder();
  const summary = `${folder.path}/summary.arrow`,
    proof = `${folder.path}/proof`;
  await output(["summarize", IRIS, "-k3", "--output", summary]);
  const { code, stdout, stderr } = await run([
    "fit",
    summary,
    "-k3",
    "--format",
    "json",
    "--certificate",
    proof,
  ]);
  deepStrictEqual([code, JSON.parse(stdout).counts], [2, [50, 62, 38]]);
  match(stderr, /No bound was proven/);
});
