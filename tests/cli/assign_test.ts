import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import {
  tableFromArrays,
  tableFromIPC,
  tableToIPC,
} from "npm:apache-arrow@21.2.0";
import { modelOf } from "../support/batches.ts";
import {
  CLI,
  decode,
  fails,
  IRIS,
  output,
  run,
  spawn,
} from "../support/cli.ts";
import { encode, pythonTest, refuses, tempFolder } from "../support/inputs.ts";
import { label } from "../support/labelling.ts";

const MODEL = modelOf(["x"], [[0], [10]]);

/** Labels each content as one input, within this process. */
async function labelled(format, contents, model = MODEL, name = "out") {
  using folder = tempFolder();
  const paths = [contents].flat().map((it, i) => folder.write(`in${i}`, it));
  const path = await label(paths, `${folder.path}/${name}`, { model, format });
  const bytes = Deno.readFileSync(path);
  return format === "arrow" ? tableFromIPC(bytes) : decode(bytes);
}

const rowsOf = (table) => JSON.parse(JSON.stringify(table.toArray()));

Deno.test("assign labels what fit has counted, from either model format", async () => {
  using folder = tempFolder();
  for (const name of ["m.arrow", "m.json"]) {
    const model = `${folder.path}/${name}`;
    await output(["fit", IRIS, "-k3", "--output", model]);
    const { stdout, stderr } = await run(["assign", IRIS, "--model", model]);
    const lines = stdout.trimEnd().split("\n").map((line) => line.split(","));
    strictEqual(
      lines.map((cells) => `${cells.slice(0, -2)}\n`).join(""),
      Deno.readTextFileSync(IRIS),
    );
    const counts = ["0", "1", "2"].map((c) =>
      lines.filter((cells) => cells[5] === c).length
    );
    deepStrictEqual(counts, [50, 62, 38]);
    match(stderr, /^150 rows assigned to 3 clusters/);
  }
});

Deno.test("CSV cells stay as written, but cannot run as formulas", async () => {
  strictEqual(
    await labelled(
      "csv",
      'x,cluster,=n\n-1.50,007,"a,""b""\nc"\nNA,-2+3,+5\n"1,000",-,@x\n',
    ),
    "x,cluster,'=n,cluster_,distance\n" +
      '-1.50,007,"a,""b""\nc",0,1.5\nNA,\'-2+3,+5,,\n"1,000",-,\'@x,1,990\n',
  );
  strictEqual(
    await labelled("csv", "x;n\r\n-1,5;1.234\r\n"),
    "x;n;cluster;distance\n-1,5;1.234;0;1,5\n",
  );
  await refuses(
    labelled("csv", ["x;n\n1,5;a\n", "x\n1.5\n"]),
    "SCHEMA_CHANGED",
    /decimal mark/,
  );
});

Deno.test("CSV columns become numbers only if that loses nothing", async () => {
  const csv =
    "x,age,zip,key,n\n$9,31,00501,9007199254740993,NA\n,NA,12345,1,b\n";
  const expected = [
    {
      x: 9,
      age: 31,
      zip: "00501",
      key: "9007199254740993",
      n: "NA",
      cluster: 1,
      distance: 1,
    },
    {
      x: null,
      age: null,
      zip: "12345",
      key: "1",
      n: "b",
      cluster: null,
      distance: null,
    },
  ];
  deepStrictEqual(rowsOf(await labelled("arrow", csv)), expected);
  const lines = (await labelled("json", csv)).trimEnd().split("\n");
  deepStrictEqual(lines.map((line) => JSON.parse(line)), expected);
  const late = ["x,zip\n1,12345\n", "x,zip\n1,00501\n"];
  await refuses(labelled("arrow", late), "SCHEMA_CHANGED", /"00501" in line 2/);
  match(await labelled("json", late), /"zip":12345.*\n.*"zip":"00501"/);
});

Deno.test("JSON Lines keep their text, and every digit in other formats", async () => {
  const lines =
    '{"key": 9007199254740993, "x": 1.0, "o": {"a": [1]}, "ok": true, "v": [1, 2] }\n{}\n';
  strictEqual(
    await labelled("json", `${lines}{"x":9,"late":NaN}`),
    '{"key": 9007199254740993, "x": 1.0, "o": {"a": [1]}, "ok": true, "v": [1, 2],"cluster":0,"distance":1}\n' +
      '{"cluster":null,"distance":null}\n{"x":9,"late":null,"cluster":1,"distance":1}\n',
  );
  strictEqual(
    await labelled("csv", lines),
    'key,x,o,ok,v,cluster,distance\n9007199254740993,1,"{""a"":[1]}",true,"[1,2]",0,1\n,,,,,,\n',
  );
  deepStrictEqual(rowsOf(await labelled("arrow", lines))[0], {
    key: "9007199254740993",
    x: 1,
    o: '{"a":[1]}',
    ok: true,
    v: [1, 2],
    cluster: 0,
    distance: 1,
  });
});

Deno.test("vectors in JSON are labelled, also when null", async () => {
  const features = [{ name: "v", width: 2, isVector: true }];
  const model = modelOf(["v"], [[0, 0]], { features });
  deepStrictEqual(
    rowsOf(await labelled("arrow", ['{"v":null}', '{"v":[3,4]}'], model)),
    [
      { v: null, cluster: null, distance: null },
      { v: [3, 4], cluster: 0, distance: 5 },
    ],
  );
});

Deno.test("inputs are matched by name, and a late column is never dropped", async () => {
  const inputs = ["a,x\n", "a,x\np,1\n", "x,a\n9,q\n", '{"x":2}'];
  strictEqual(
    await labelled("csv", inputs),
    "a,x,cluster,distance\np,1,0,1\nq,9,1,1\n,2,0,2\n",
  );
  deepStrictEqual([...(await labelled("arrow", inputs)).getChild("a")], [
    "p",
    "q",
    null,
  ]);
  for (const format of ["csv", "arrow", "json"]) {
    const late = labelled(format, ['{"x":1}', '{"x":1,"cluster":5}']);
    await refuses(late, "SCHEMA_CHANGED", /"cluster" appears from line 1/);
  }
  const ipc = (columns) => tableToIPC(tableFromArrays(columns));
  const retyped = [ipc({ x: [1] }), ipc({ x: Int8Array.of(1) })];
  await refuses(
    labelled("arrow", retyped),
    "SCHEMA_CHANGED",
    /Int8.* where .*Float64/,
  );
});

Deno.test("a replaced dictionary needs a stream, and is never misread", async () => {
  const table = tableFromArrays({ x: [1, 2], tag: ["a", "b"] });
  const first = tableToIPC(table);
  const second = first.slice();
  second.set(
    encode("cd"),
    decode(first.map((byte) => byte & 127)).indexOf("ab"),
  );
  const stream = await labelled("arrow", [first, second], MODEL, "out.arrows");
  deepStrictEqual([...stream.getChild("tag")], ["a", "b", "c", "d"]);
  await rejects(labelled("arrow", [first, second]), /name in \.arrows/);
});

Deno.test("names match in another case, unless that leaves a doubt", async () => {
  strictEqual(
    await labelled("json", "X,n\n$9,a\n"),
    '{"X":9,"n":"a","cluster":1,"distance":1}\n',
  );
  strictEqual(
    await labelled("csv", "X,x\n9,1\n"),
    "X,x,cluster,distance\n9,1,0,1\n",
  );
  const both = modelOf(["x", "X"], [[0, 0]]);
  await refuses(labelled("csv", "x\n1\n", both), "UNKNOWN_COLUMN", /"X"/);
});

Deno.test("text that is not UTF-8 is passed on with a warning", async () => {
  using folder = tempFolder();
  const args = [
    "assign",
    "-",
    "--model",
    folder.write("m", JSON.stringify(MODEL)),
  ];
  for (const text of ["x,n\n1,Zo\xeb\n", '{"x":1,"n":"Zo\xeb"}']) {
    const { stdout, stderr } = await run(
      args,
      Uint8Array.from(text, (char) => char.charCodeAt(0)),
    );
    strictEqual(stdout, "x,n,cluster,distance\n1,Zoë,0,1\n");
    match(stderr, /warning: .* is not UTF-8/);
  }
});

Deno.test("a bare header gives a bare header", async () => {
  strictEqual(await labelled("csv", "x,a\n"), "x,a,cluster,distance\n");
  strictEqual(await labelled("json", "x,a\n"), "");
  deepStrictEqual((await labelled("arrow", "x,a\n")).schema.names, [
    "x",
    "a",
    "cluster",
    "distance",
  ]);
  await refuses(labelled("csv", ""), "NO_ROWS", /empty/);
});

Deno.test("a terminal gets the first rows as a table", async () => {
  const lines =
    (await labelled("table", `x,n\n1.5,\x1b\nNA,b\n${"9,c\n".repeat(30)}`))
      .split("\n");
  deepStrictEqual(lines.slice(0, 3), [
    "  x       n  cluster  distance",
    "1.5  \\u001b        0     1.500",
    " NA       b                   ",
  ]);
  match(lines.at(-2), /12 of 32 rows are not shown/);
});

Deno.test("assign writes rows while its input is still open", async () => {
  using folder = tempFolder();
  const child = spawn([
    "assign",
    "-",
    "--model",
    folder.write("m", JSON.stringify(MODEL)),
  ]);
  const input = child.stdin.getWriter();
  const writing = input.write(encode(`x\n${"1\n".repeat(600_000)}`)).catch(
    () => {},
  );
  const reader = child.stdout.getReader();
  ok(
    decode((await reader.read()).value).startsWith(
      "x,cluster,distance\n1,0,1\n",
    ),
  );
  await reader.cancel();
  deepStrictEqual([
    await new Response(child.stderr).text(),
    (await child.status).code,
  ], ["", 0]);
  await writing;
  await input.close().catch(() => {});
});

Deno.test("assign fails with one message, and leaves the old output", async () => {
  using folder = tempFolder();
  const model = folder.write("m", JSON.stringify(MODEL)),
    old = folder.write("o", "old");
  const args = ["assign", "-", "--model", model];
  await fails(
    1,
    /line 3 .*--missing skip/,
    [...args, "--output", old],
    "x,a\n1,b\n,c\n",
  );
  await fails(2, /"x".*among "y"/, args, "y\n1\n");
  await fails(2, /overwrite an input/, [...args, "--output", model]);
  await fails(2, /--model/, ["assign", IRIS]);
  await fails(1, /model .*iris.csv.*INVALID_MODEL/, [
    "assign",
    IRIS,
    "--model",
    IRIS,
  ]);
  strictEqual(Deno.readTextFileSync(old), "old");
  strictEqual([...Deno.readDirSync(folder.path)].length, 2);
});

pythonTest(
  "columns of every type come through untouched",
  async (t, python) => {
    for (const check of ["arrow", "from_polars", "arrow_as_json", "parquet"]) {
      await t.step(check, () => {
        using folder = tempFolder();
        const model = folder.write("m", JSON.stringify(MODEL));
        const script = `${import.meta.dirname}/every_type.py`;
        python(
          script,
          check,
          folder.path,
          model,
          Deno.execPath(),
          "run",
          "-A",
          CLI,
        );
      });
    }
  },
);
