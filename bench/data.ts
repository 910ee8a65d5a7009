// The benchmarks' data sets. None is stored here: they come from a folder of public
// sets, from Debian's dataset-fashion-mnist and npm's vega-datasets, or from a seed.
// docs/benchmarks.md says how to fill the folder.
import { existsSync } from "node:fs";
import { pathToFileURL } from "node:url";
import { gunzipSync } from "node:zlib";
import {
  Field,
  FixedSizeList,
  Float32,
  Float64,
  makeData,
} from "npm:apache-arrow@21.2.0";
import { Table } from "../src/base/deps/arrow.ts";
import { batchOf } from "../src/formats/arrow/build_columns.ts";
import { generateEmbeddings } from "./generate.ts";

/** Row-major values. */
export interface Dataset {
  readonly name: string;
  readonly rows: number;
  readonly dims: number;
  readonly values: Float64Array | Float32Array;
}

const FOLDER = Deno.env.get("DUALMEANS_BENCH_DATA");
/** The folder of public instances of minimum sum-of-squares clustering. */
export const MSSC = FOLDER
  ? pathToFileURL(`${FOLDER}/`)
  : new URL("../../shared/data/mssc/", import.meta.url);
const ADVICE = 'See "Data" in docs/benchmarks.md.';
export const FASHION_MNIST =
  "/usr/share/datasets/fashion-mnist/train-images-idx3-ubyte.gz";

function fromRows(name: string, rows: number[][]): Dataset {
  const values = Float64Array.from(rows.flat());
  return { name, rows: rows.length, dims: rows[0].length, values };
}

function csvRows(url: URL, columns?: string[]): number[][] {
  const [header, ...lines] = Deno.readTextFileSync(url).trim().split("\n")
    .map((line) => line.split(","));
  const picked = (columns ?? header).map((name) => header.indexOf(name));
  return lines.map((cells) => picked.map((at) => Number(cells[at])));
}

async function vegaFile(name: string): Promise<URL> {
  await import("npm:vega-datasets@3.3.1");
  return new URL(
    `../data/${name}`,
    import.meta.resolve("npm:vega-datasets@3.3.1"),
  );
}

async function load(name: string): Promise<Dataset> {
  switch (name) {
    case "zipcodes":
      return fromRows(
        name,
        csvRows(await vegaFile("zipcodes.csv"), ["latitude", "longitude"]),
      );
    case "flights": {
      const text = Deno.readTextFileSync(await vegaFile("flights-200k.json"));
      const flights: Record<string, number>[] = JSON.parse(text);
      return fromRows(name, flights.map((f) => [f.delay, f.distance, f.time]));
    }
    case "fashion-mnist": {
      const pixels = gunzipSync(Deno.readFileSync(FASHION_MNIST)).subarray(16);
      return {
        name,
        rows: pixels.length / 784,
        dims: 784,
        values: new Float32Array(pixels),
      };
    }
    case "embeddings":
      return {
        name,
        rows: 1e6,
        dims: 128,
        values: generateEmbeddings(1e6, 128),
      };
    default:
      return fromRows(name, csvRows(new URL(`${name}.csv`, MSSC)));
  }
}

/** The data set, or null if this machine does not have it. */
export async function loadDataset(name: string): Promise<Dataset | null> {
  try {
    return await load(name);
  } catch (error) {
    if (!(error instanceof Deno.errors.NotFound)) throw error;
    console.error(`The set ${name} is absent, so it is skipped. ${ADVICE}`);
    return null;
  }
}

/** A published cost, and whether it is proven to be the optimum. */
export interface BestKnown {
  readonly dataset: string;
  readonly k: number;
  readonly cost: number;
  readonly isProven: boolean;
}

/** The published costs, or none if this machine does not have them. */
export function loadBestKnown(): BestKnown[] {
  const url = new URL("best-known.csv", MSSC);
  if (!existsSync(url)) {
    console.error(
      `The published costs are absent, so they are skipped. ${ADVICE}`,
    );
    return [];
  }
  return Deno.readTextFileSync(url).trim().split("\n").slice(1).map((line) => {
    const [dataset, k, cost, status] = line.split(",");
    return {
      dataset,
      k: Number(k),
      cost: Number(cost),
      isProven: status === "optimal",
    };
  });
}

/** One vector column, `features`, over the same memory. */
export function toTable({ rows, dims, values }: Dataset): Table {
  const child = values instanceof Float32Array
    ? makeData({ type: new Float32(), data: values })
    : makeData({ type: new Float64(), data: values });
  const type = new FixedSizeList(dims, new Field("item", child.type));
  return new Table(
    batchOf([["features", makeData({ type, length: rows, child })]]),
  );
}
