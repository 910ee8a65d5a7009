// Reads inputs to plain numbers, so that tests can compare them.

import { match, ok, rejects, strictEqual } from "node:assert";
import { Buffer } from "node:buffer";
import { existsSync } from "node:fs";
import { DualmeansError, type ErrorCode } from "../../src/base/errors.ts";
import type { ChunkSource, FeatureLayout } from "../../src/base/types/chunk.ts";
import type { Source } from "../../src/base/types/source.ts";
import { inputSource } from "../../src/io/inputs.ts";
import { toChunkSource } from "../../src/formats/source.ts";
import type { TextOptions } from "../../src/formats/text/text_options.ts";
import { assertTwoSentences } from "./wording.ts";

export interface Options extends TextOptions {
  columns?: string[];
  weight?: string;
  signal?: AbortSignal;
}

export async function readChunks(source: ChunkSource, options: Options = {}) {
  const rows: number[][] = [];
  const weights: number[] = [];
  const warnings: string[] = [];
  let layout: FeatureLayout | undefined;
  let lastLocation = "";
  const chunks = source.open({
    signal: new AbortController().signal,
    warn: (message) => warnings.push(message),
    ...options,
  });
  for await (const chunk of chunks) {
    layout = chunk.layout;
    for (let row = 0; row < chunk.rows; row++) {
      rows.push(layout.features.flatMap(({ width }, i) => {
        strictEqual(chunk.values[i].length, chunk.rows * width);
        return [...chunk.values[i].subarray(row * width, (row + 1) * width)];
      }));
      if (chunk.weights) weights.push(chunk.weights[row]);
    }
    lastLocation = chunk.locate(chunk.rows - 1);
  }
  const names = layout?.features.map(({ name }) => name) ?? [];
  return { names, rows, weights, warnings, layout, lastLocation };
}

export function readSource(source: Source, options?: Options) {
  return readChunks(toChunkSource(source), options);
}

export async function readPaths(paths: string[], options: Options = {}) {
  return await readChunks(await inputSource(paths, options), options);
}

/** A temporary folder that goes when it is disposed of. */
export function tempFolder() {
  const path = Deno.makeTempDirSync();
  return {
    path,
    write(name: string, content: string | Uint8Array) {
      const bytes = typeof content === "string" ? encode(content) : content;
      Deno.writeFileSync(`${path}/${name}`, bytes);
      return `${path}/${name}`;
    },
    [Symbol.dispose]: () => Deno.removeSync(path, { recursive: true }),
  };
}

/** Reads each content as one input file. */
export async function readFiles(
  contents: (string | Uint8Array)[],
  options?: Options,
) {
  using folder = tempFolder();
  const paths = contents.map((content, i) => folder.write(`in${i}`, content));
  return await readPaths(paths, options);
}

export function readFile(content: string | Uint8Array, options?: Options) {
  return readFiles([content], options);
}

export function encode(text: string) {
  return new TextEncoder().encode(text);
}

export function concat(...parts: Uint8Array[]) {
  return new Uint8Array(Buffer.concat(parts));
}

/** Expects a typed error with this code and message. */
export function refuses(
  promise: Promise<unknown>,
  code: ErrorCode,
  message: RegExp,
) {
  return rejects(promise, (error) => {
    ok(error instanceof DualmeansError, String(error));
    match(error.message, message);
    strictEqual(error.code, code);
    assertTwoSentences(error.message);
    return true;
  });
}

/** A test of public data that is kept outside the repository. */
export function sharedDataTest(
  name: string,
  folder: string,
  test: (path: string) => Promise<void>,
) {
  const path = `${import.meta.dirname}/../../../shared/data/${folder}`;
  const ignore = !existsSync(path);
  const note = `${
    ignore ? "skipped without" : "reads"
  } ../shared/data/${folder}`;
  Deno.test(`${name} (${note})`, { ignore }, () => test(path));
}

/** A test that runs Python, with pyarrow, Polars, pandas and DuckDB. */
export function pythonTest(
  name: string,
  test: (
    t: Deno.TestContext,
    python: (...args: string[]) => string,
  ) => Promise<void>,
) {
  const interpreter = Deno.env.get("DUALMEANS_PYTHON");
  const python = (...args: string[]) => {
    const output = new Deno.Command(interpreter!, { args }).outputSync();
    ok(output.success, new TextDecoder().decode(output.stderr));
    return new TextDecoder().decode(output.stdout);
  };
  const note = interpreter ? "" : " (skipped without DUALMEANS_PYTHON)";
  Deno.test(name + note, { ignore: !interpreter }, (t) => test(t, python));
}
