import {
  deepStrictEqual,
  match,
  ok,
  rejects,
  strictEqual,
  throws,
} from "node:assert";
import { gzipSync } from "node:zlib";
import { label, summarize } from "../../mod.ts";
import { chooseLabelDestination, sameRows } from "../../src/cli/fit_labels.ts";
import { inputFrames } from "../../src/io/inputs.ts";
import { keepPipes } from "../../src/io/kept_pipes.ts";
import { listInputs } from "../../src/io/list_inputs.ts";
import { openInput } from "../../src/io/open_input.ts";
import { loadModel } from "../../src/cli/load_model.ts";
import { fails, IRIS, output, run } from "../support/cli.ts";
import { tempFolder } from "../support/inputs.ts";
import { label as assignTo } from "../support/labelling.ts";
import { QUIET } from "../support/points.ts";

const ROWS = "name,x\na,0\nb,2\nc,\nd,9\n";
const LABELLED = "name,x,cluster,distance\na,0,0,1\nb,2,0,1\nc,,,\nd,9,1,0\n";

Deno.test("--labels labels a pipe, and assign takes the model from one", async () => {
  using folder = tempFolder();
  const [model, rows] = ["m.arrow", "rows.csv"].map((it) =>
    `${folder.path}/${it}`
  );
  const fit = ["fit", "-", "-k2", "--missing", "skip", "--labels", "-"];
  strictEqual(
    await output([...fit, "--output", model], gzipSync(ROWS)),
    LABELLED,
  );
  Deno.writeTextFileSync(rows, ROWS);
  const assign = ["assign", rows, "--model", "-"];
  strictEqual(await output(assign, Deno.readFileSync(model)), LABELLED);
  const centers = await output(["fit", rows, "-k2", "--missing", "skip"]);
  await fails(1, /--format arrow/, assign, centers);
  await rejects(loadModel("-", ["/dev/stdin"]), /both the model and the rows/);
});

Deno.test("--labels writes what assign would, also from piped Parquet", async () => {
  using folder = tempFolder();
  const at = (name) => `${folder.path}/${name}`;
  Deno.writeTextFileSync(at("rows.csv"), "x\n0\n2\n9\n");
  const bytes = Deno.readFileSync(
    await assignTo([at("rows.csv")], at("in.parquet")),
  );
  const flags = [
    "--labels",
    at("out"),
    "--labels-format",
    "parquet",
    "--format",
    "json",
  ];
  const { stdout, stderr } = await run([
    "fit",
    "-",
    "-k2",
    "--columns",
    "x",
    ...flags,
  ], bytes);
  strictEqual(stderr.match(/is named "cluster_"/g).length, 1);
  await assignTo([at("in.parquet")], at("wanted.parquet"), {
    model: JSON.parse(stdout),
  });
  deepStrictEqual(
    Deno.readFileSync(at("out")),
    Deno.readFileSync(at("wanted.parquet")),
  );
});

Deno.test("labels share their place with no input and no other output", () => {
  using folder = tempFolder();
  const path = `${folder.path}/a.csv`, link = `${folder.path}/link.csv`;
  Deno.symlinkSync(IRIS, link);
  const refuses = (flags, outputs, message) =>
    throws(() => chooseLabelDestination(flags, [IRIS], outputs), message);
  refuses({ labels: link }, [], /overwrite an input/);
  refuses({ labels: path }, [null, `${folder.path}/./a.csv`], /Two outputs/);
  for (const labels of ["-", "/dev/stdout", "/dev/fd/1"]) {
    refuses({ labels, labelsFormat: "csv" }, [null], /would mix/);
  }
  refuses({ labels: "a.xlsx" }, [], /--labels-format/);
  refuses({ labels: "" }, [], /--labels is empty/);
  refuses({ labelsFormat: "csv" }, [], /Add --labels/);
});

Deno.test("a kept pipe gives the same bytes again, in memory and past it", async () => {
  using folder = tempFolder();
  for (const length of [0, 1000, 9_500_000]) {
    const path = `${folder.path}/${length}`, bytes = new Uint8Array(length);
    for (let i = 0; i < length; i += 97) bytes[i] = i % 251;
    Deno.writeFileSync(path, bytes);
    using stack = new DisposableStack();
    const pipe = { open: () => openInput(path), isPipe: true };
    const [file] = keepPipes({ files: [pipe] }, stack).files;
    using first = await file.open();
    Deno.removeSync(path);
    deepStrictEqual(await first.reader.take(500), bytes.subarray(0, 500));
    using second = await file.open();
    deepStrictEqual(await second.reader.take(length + 1), bytes);
    const whole = await second.randomAccess(second.reader);
    const tail = new Uint8Array(length / 2);
    await whole.readAt(length / 2, tail);
    deepStrictEqual([whole.size, tail], [length, bytes.subarray(length / 2)]);
    await rejects(whole.readAt(length, new Uint8Array(1)), /cut off/);
  }
});

Deno.test("label() fits and labels, or applies a model", async () => {
  const rows = [{ x: 0 }, { x: 2 }, { x: null }, { x: 9 }];
  const { model, ...labels } = await label(rows, {
    k: 2,
    missing: "skip",
    ...QUIET,
  });
  deepStrictEqual(labels, {
    clusters: Int32Array.of(0, 0, -1, 1),
    distances: Float64Array.of(1, 1, NaN, 0),
  });
  // More rows than one frame holds.
  const many = Array.from({ length: 3000 }, (_, i) => ({ x: i % 2 ? 7 : 1 }));
  const { clusters, nearest } = await label(many.values(), {
    model,
    nearest: 2,
  });
  ok(clusters.length === 3000 && clusters.every((c, i) => c === i % 2));
  deepStrictEqual([...nearest.distances.slice(-4)], [0, 8, 2, 6]);
  strictEqual((await label([], { model })).clusters.length, 0);
});

Deno.test("labels are refused for rows other than those of the fit", async () => {
  const rows = [[0], [2], [9]], once = rows.values();
  await rejects(label(rows.values(), { k: 2 }), { code: "INVALID_SOURCE" });
  await rejects(label(() => once, { k: 2 }), { code: "SOURCE_CHANGED" });
  await rejects(
    label(await summarize(rows, { k: 2 }), { k: 2 }),
    /holds a summary/,
  );
  const { model } = await label(rows, { k: 2 });
  const frames = inputFrames(await listInputs([IRIS]), {}, { warn() {} });
  const error = await Array.fromAsync(sameRows(frames, model)).catch(String);
  match(error, /read 3 rows, but there were 150/);
});
