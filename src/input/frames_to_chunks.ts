// Narrows frames of any format to the chunks that the numeric stages read.

import type {
  ChunkSource,
  FeatureChunk,
  FeatureLayout,
  NumberArray,
  ReadRequest,
} from "../chunk.ts";
import { DualmeansError } from "../errors.ts";
import { holdsSummary, STATISTICS } from "../summary_file/format.ts";
import { SummaryReader } from "../summary_file/summary_reader.ts";
import { abortOnReturn } from "./cancel.ts";
import {
  type Choice,
  chooseColumns,
  describeLayout,
  matchColumns,
} from "./choose_columns.ts";
import { isIdentifierName } from "./column_names.ts";
import type { Frame, ReadContext } from "./frame.ts";
import { option, quote } from "./messages.ts";

/** Fewer consecutive integers than this may well be a coincidence. */
const MIN_COUNTER_ROWS = 20;

/** The most values held back while a vector's length is still unknown. */
const MAX_WAITING_VALUES = 2 ** 22;

type Rows = Omit<FeatureChunk, "layout">;

function countsUp(values: NumberArray): boolean {
  return values.length >= MIN_COUNTER_ROWS && Number.isInteger(values[0]) &&
    values.every((value, row) => value === values[0] + row);
}

function warnOfIdentifiers(choice: Choice, rows: Rows, request: ReadRequest) {
  const mayBeAccident = !request.columns && choice.features.length > 1;
  choice.features.forEach(({ name, kind }, i) => {
    if (kind === "vector") return;
    if (isIdentifierName(name) || (mayBeAccident && countsUp(rows.values[i]))) {
      request.warn(
        `Column ${quote(name)} looks like an identifier, which would distort ` +
          `the clusters: leave it out with ${option("columns")}`,
      );
    }
  });
}

function warnOfLostMetadata(
  { features, origin }: Choice,
  request: ReadRequest,
) {
  const names = features.map(({ name }) => name);
  if (request.columns || !STATISTICS.every((it) => names.includes(it))) return;
  request.warn(
    `The columns of ${origin} are those of a summary, but it lacks a ` +
      "summary's metadata and is read as rows: pass the Arrow file that " +
      "summarize wrote",
  );
}

/** Decodes the chosen columns, and fills in the widths that it learns. */
async function readRows(frame: Frame, choice: Choice, widths: number[]) {
  const { rows, locate } = frame;
  const values: NumberArray[] = [];
  for (const [i, { position }] of choice.features.entries()) {
    values.push(await frame.numbers(position, widths[i] ?? 0));
    widths[i] ||= values[i].length / rows;
  }
  const weights = choice.weight &&
    await frame.numbers(choice.weight.position, 1);
  return { rows, values, weights, locate };
}

function refuseNullVectors(choice: Choice, widths: number[]): never {
  const { name } = choice.features[widths.indexOf(0)];
  throw new DualmeansError(
    "MISSING_VALUE",
    `Cannot tell the length of ${quote(name)} as ${choice.origin} starts ` +
      "with nothing but nulls in it: remove those rows, or choose other " +
      `columns with ${option("columns")}`,
  );
}

async function* toChunks(
  frames: AsyncIterable<Frame>,
  request: ReadRequest,
  knownWidths: readonly number[],
): AsyncGenerator<FeatureChunk> {
  const summaries = new SummaryReader(request);
  let first: Choice | undefined;
  let choice: Choice | undefined;
  let columns: Frame["columns"] | undefined;
  let layout: FeatureLayout | undefined;
  const widths = [...knownWidths];
  const waiting: Rows[] = [];
  let waitingValues = 0;

  for await (const frame of frames) {
    request.signal.throwIfAborted();
    if (holdsSummary(frame)) {
      const summary = await summaries.add(frame);
      if (summary) yield summary;
      continue;
    }
    if (frame.rows === 0) continue;
    first ??= chooseColumns(frame, request);
    if (!choice || frame.columns !== columns) {
      choice = choice ? matchColumns(frame, first, request) : first;
      columns = frame.columns;
    }
    const rows = await readRows(frame, choice, widths);
    if (widths.includes(0)) {
      waitingValues += rows.rows * widths.reduce((sum, w) => sum + (w || 1), 0);
      if (waitingValues > MAX_WAITING_VALUES) refuseNullVectors(first, widths);
      const values = rows.values.map((array) => array.slice());
      waiting.push({ ...rows, values, weights: rows.weights?.slice() ?? null });
      continue;
    }
    if (!layout) {
      layout = describeLayout(first, widths);
      warnOfIdentifiers(first, rows, request);
      warnOfLostMetadata(first, request);
    }
    for (const held of waiting.splice(0)) {
      const values = held.values.map((array, i) =>
        array.length ? array : new Float32Array(held.rows * widths[i]).fill(NaN)
      );
      yield { ...held, values, layout };
    }
    yield { ...rows, layout };
  }
  summaries.finish();
  if (first && !layout) refuseNullVectors(first, widths);
}

/**
 * Makes a source of chunks from a way to read frames. The features' widths are
 * learnt from the rows, unless they are known.
 */
export function framesToChunks(
  canReopen: boolean,
  openFrames: (context: ReadContext) => AsyncIterable<Frame>,
  knownWidths: readonly number[] = [],
): ChunkSource {
  return {
    canReopen,
    open: (request) =>
      abortOnReturn(request.signal, (signal) => {
        const warn = (message: string) => request.warn(message);
        const linked = { ...request, signal, warn };
        return toChunks(openFrames(linked), linked, knownWidths);
      }),
  };
}
