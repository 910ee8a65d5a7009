import type { RecordBatch } from "../base/deps/arrow.ts";
import { MAX_DIMS } from "../base/limits.ts";
import { freeName } from "../base/text/center_names.ts";
import { warnOnConsole } from "../base/text/messages.ts";
import type { BatchLike } from "../base/types/source.ts";
import { Heap } from "../compute/memory/heap.ts";
import { Team } from "../compute/threads/team.ts";
import { FeatureReader } from "../features/columns/feature_reader.ts";
import { batchReader } from "../formats/arrow/batch_frames.ts";
import { vectorColumn } from "../formats/arrow/build_columns.ts";
import { extendBatch } from "../formats/arrow/extend_batch.ts";
import { projectChunk } from "../run/project_chunk.ts";
import { checkInteger, checkReaderOptions, refuse } from "./options/checks.ts";

/** Options of `project`. */
export interface ProjectOptions {
  /** The length of the projected vectors. */
  readonly dims: number;
  /** The columns to project, in order. Default: the numeric columns. */
  readonly columns?: readonly string[];
  /** An integer from 0 to 2³² − 1 that names the map. Default: 0. */
  readonly seed?: number;
  /** Receives each warning. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

function checkOptions(options: ProjectOptions): void {
  checkReaderOptions(options, ["dims", "columns", "seed"]);
  const { dims, columns = [""], seed = 0 } = options;
  checkInteger("dims", dims, 1, MAX_DIMS);
  checkInteger("seed", seed, 0, 2 ** 32 - 1);
  const isNameList = Array.isArray(columns) && columns.length > 0 &&
    columns.every((name) => typeof name === "string");
  if (!isNameList) refuse("columns", "a list of one or more names", columns);
}

/**
 * A stream transform that replaces the feature columns of each record batch by
 * one vector column, `projected`: their image under a dense ±1
 * Johnson–Lindenstrauss map, which keeps squared distances on average. Other
 * columns pass untouched, and a row with a missing value gets null. Rows of
 * `dims` values or fewer are only padded with zeros. The same `dims` and `seed`
 * give the same map in every release.
 *
 * @example
 * ```ts
 * import { strictEqual } from "node:assert";
 * import { kmeans, project, rowsToBatches } from "../../mod.ts";
 *
 * const rows = [0, 1, 8, 9].map((x) => new Float32Array(500).fill(x));
 * const centers = ReadableStream.from(rows)
 *   .pipeThrough(rowsToBatches())
 *   .pipeThrough(project({ dims: 32 }))
 *   .pipeThrough(kmeans({ k: 2 }));
 * for await (const batch of centers) {
 *   strictEqual(batch.getChild("projected")?.get(0).length, 32);
 * }
 * ```
 */
export function project(
  options: ProjectOptions,
): TransformStream<BatchLike, RecordBatch> {
  checkOptions(options);
  const { dims, columns, seed = 0, onWarning: warn = warnOnConsole } = options;
  const features = new FeatureReader({ columns, warn });
  const read = batchReader();
  let team: Team | undefined;
  return new TransformStream({
    async transform(item, output) {
      const { batch, frame } = read(item);
      // An empty batch often has placeholder types, which tell no features.
      if (frame.rows === 0) return;
      const values = new Float64Array(frame.rows * dims);
      team ??= new Team(new Heap());
      projectChunk(team, await features.read(frame), { dims, seed }, values);
      const isWhole = (row: number) =>
        values.subarray(row * dims, (row + 1) * dims).every(Number.isFinite);
      const used = new Set(
        features.choose(frame).features
          .filter(({ part }) => part === undefined).map(({ position }) =>
            position
          ),
      );
      const others = frame.columns.filter((_, i) => !used.has(i));
      const name = freeName("projected", others.map(({ name }) => name));
      const column = vectorColumn(values, dims, isWhole);
      output.enqueue(extendBatch(batch, [[name, column]], used));
    },
  });
}
