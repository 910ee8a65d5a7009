import { deepStrictEqual, match, ok, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { fit, readModel } from "../../mod.ts";
import { inputFrames } from "../../src/io/inputs.ts";
import { centersToParquet } from "../../src/formats/model/centers_parquet.ts";
import { Desks } from "../../src/formats/parquet/pages/desks.ts";
import {
  concat,
  pythonTest,
  readFile,
  readPaths,
  refuses,
  tempFolder,
} from "../support/inputs.ts";
import { label } from "../support/labelling.ts";

const SAMPLES = `${import.meta.dirname}/parquet_samples.py`;

pythonTest(
  "Parquet and Arrow give their values exactly, or are refused",
  async (t, python) => {
    using folder = tempFolder();
    python(SAMPLES, folder.path, "cases");
    const at = (name) => `${folder.path}/${name}`;
    const firstLine = async (name) =>
      Deno.readTextFileSync(await label([at(name)], at("out.json"))).split(
        "\n",
      )[0];

    await t.step("a page whose checksum fails", async () => {
      const bytes = Buffer.from(Deno.readFileSync(at("crc.parquet")));
      strictEqual((await readFile(bytes)).rows.length, 4);
      bytes[bytes.indexOf(Buffer.from(Float64Array.of(2.5).buffer))] = 1;
      await refuses(readFile(bytes), "MALFORMED_INPUT", /checksum fails/);
    });

    await t.step("levels in the obsolete encoding", async () => {
      const bytes = Buffer.from(Deno.readFileSync(at("crc.parquet")));
      // Four values, PLAIN, and then RLE for the definition levels.
      bytes[bytes.indexOf("150815001506", 0, "hex") + 5] = 8;
      await refuses(readFile(bytes), "MALFORMED_INPUT", /BIT_PACKED/);
    });

    await t.step("features", async () => {
      deepStrictEqual((await readPaths([at("stale.parquet")])).names, [
        "x",
        "n",
      ]);
      deepStrictEqual((await readPaths([at("duration.parquet")])).names, ["x"]);
      deepStrictEqual((await readPaths([at("dup.parquet")])).rows[3], [7, 45]);
      // The nearest float64 is another, but stored certificates have this one.
      const { rows } = await readPaths([at("decimal.parquet")]);
      strictEqual(rows[0][1], Number(123456789012345680n) / 1e18);
    });

    await t.step("values as text", async () => {
      for (
        const [name, text] of Object.entries({
          "far.parquet": '"at":"9999-12-31T00:00:00"',
          "fine.parquet": '"at":"1970-01-01T00:00:00.000000001"',
          "dots.parquet": '"s":{"p.q":1,"p":{"q":2}}',
          "interval.arrow": `"span":[1,2,${
            2 ** 40 + 3
          }],"end":"24:00:00","never":"2147483647"`,
          "i128.arrow": `"s":${-(2n ** 100n)},"u":${2n ** 128n - 1n}`,
        })
      ) {
        const line = await firstLine(name);
        ok(line.includes(text), line);
      }
    });

    await t.step("inputs whose types or dictionaries differ", async () => {
      for (const names of [["dec128", "dec256"], ["da", "db"]]) {
        const paths = names.map((name) => at(`${name}.arrow`));
        await refuses(
          label(paths, at("out.arrow")),
          "SCHEMA_CHANGED",
          /Decimal256|dictionary is replaced/,
        );
        const { rows } = await readPaths([
          await label(paths, at("out.parquet")),
        ]);
        deepStrictEqual(
          rows.map((row) => row[1]),
          (await readPaths(paths)).rows.map((row) => row[1]),
        );
      }
      const mixed = [at("far.parquet"), at("fine.parquet")];
      await refuses(
        label(mixed, at("out.parquet")),
        "SCHEMA_CHANGED",
        /NANOSECOND/,
      );
      await refuses(
        label([at("interval.arrow")], at("out.parquet")),
        "UNSUPPORTED_INPUT",
        /"span"/,
      );
    });

    await t.step(
      "a row group in several frames, with pages kept or read again",
      async () => {
        const { mayKeep } = Desks.prototype, path = at("long.parquet");
        try {
          for (const keeps of [mayKeep, () => false]) {
            Desks.prototype.mayKeep = keeps;
            const { rows } = await readPaths([path]);
            const coded = (await readPaths([at("coded.parquet")])).rows;
            strictEqual(coded.length, 70_000);
            ok(
              coded.every((row, i) =>
                row.pop() === (i % 5 ? i : i >> 1) &&
                row.every((it, j) => Object.is(it, rows[i][j]))
              ),
            );
            strictEqual(rows.length, 70_000);
            ok(
              rows.every(([x, gap, v], i) =>
                x === i && v === i && Object.is(gap, i % 7 ? i : NaN)
              ),
            );
          }
        } finally {
          Desks.prototype.mayKeep = mayKeep;
        }
        // A column that is first asked for in a later frame.
        let before = 0;
        for await (const frame of inputFrames([path], {}, console)) {
          ok(frame.rows < 70_000);
          if (before > 0) strictEqual((await frame.numbers(2, 2))[0], before);
          before += frame.rows;
        }
      },
    );

    await t.step(
      "a wide table, some of whose frames are passed over",
      async () => {
        let before = 0, frames = 0;
        for await (
          const frame of inputFrames([at("wide.parquet")], {}, console)
        ) {
          for (
            const [column, valueAt] of [
              (i) => i % 7 ? `${i}` : "null",
              (i) => i % 3 ? `${i}` : "null",
              (i) => `${i % 2 === 0}`,
              (i) => `${i}`,
            ].entries()
          ) {
            if (frames === column) continue;
            const cell = await frame.cells(column);
            for (let row = 0; row < frame.rows; row++) {
              strictEqual(
                `${cell(row)}`,
                valueAt(before + row),
              );
            }
          }
          before += frame.rows;
          frames++;
        }
        deepStrictEqual([before, frames > 4], [40_000, true]);
      },
    );

    await t.step(
      "pandas, pyarrow, Polars and DuckDB read the output as the input",
      async () => {
        for (
          const name of [
            "pandas",
            "duration",
            "dots",
            "decimal",
            "long",
            "floats",
          ]
        ) {
          await label([at(`${name}.parquet`)], at(`${name}.out.parquet`));
        }
        python(SAMPLES, folder.path, "readers");
      },
    );
  },
);

Deno.test("text becomes Parquet, with or without rows", async () => {
  using folder = tempFolder();
  for (
    const [text, wanted] of [
      [
        "x,zip\n1,00501\n,7\n",
        /^{"x":1,"zip":"00501","cluster":0,"distance":1,.*\n{"x":null,"zip":"7","cluster":null/,
      ],
      [
        '{"x":9,"v":[1,null],"on":true}\n',
        /^{"x":9,"v":\[1,null\],"on":true,"cluster":1,/,
      ],
      ["x,zip\n", /^$/],
    ]
  ) {
    const path = await label(
      [folder.write("in", text)],
      `${folder.path}/out.parquet`,
    );
    match(Deno.readTextFileSync(await label([path], `${path}.json`)), wanted);
  }
});

Deno.test("a model saved as Parquet opens again", async () => {
  const rows = [0, 1, 9].map((x) => ({ x, v: [x / 3, -x] }));
  const model = await fit(rows, { k: 2, workers: 0 });
  const bytes = concat(
    ...Array.from(centersToParquet(model), (piece) => piece.slice()),
  );
  deepStrictEqual(await readModel(bytes), model);
  await refuses(readModel(bytes.subarray(0, -1)), "INVALID_MODEL", /cut off/);
});
