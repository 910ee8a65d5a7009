// Reads a plain table as centers, with the columns that the rows turn out to have.

import { DualmeansError } from "../base/errors.ts";
import { MAX_K, MAX_MAGNITUDE } from "../base/limits.ts";
import { coordinateNames, nameValue } from "../base/text/center_names.ts";
import { uniqueNames } from "../base/text/column_names.ts";
import { counted } from "../base/text/counts.ts";
import { checkLimit, option } from "../base/text/messages.ts";
import type {
  FeatureChunk,
  FeatureLayout,
  ReadRequest,
} from "../base/types/chunk.ts";
import type { FixedSource, NamedCenters } from "../base/types/fixed.ts";
import type { Frame, ReadContext } from "../base/types/frame.ts";
import { defaultFeatures } from "../features/columns/default_columns.ts";
import { foldName } from "../features/columns/find_columns.ts";
import { offeredColumns } from "../features/columns/offered_columns.ts";
import { RowChunker } from "../features/columns/row_chunks.ts";
import {
  categoricalOf,
  numericOf,
  Vocabulary,
  widthOf,
} from "../features/encodings/categories.ts";

const namesOf = (items: readonly { readonly name: string }[]): string[] =>
  items.map(({ name }) => name);

/** Whether the names are those that columns without a header get. */
function areMadeUp(names: readonly string[], among: number): boolean {
  const madeUp = new Set(uniqueNames(Array(among).fill("")));
  return names.every((name) => madeUp.has(name));
}

/** The columns to read by name, or none if they are matched by position. */
async function chooseNames(
  frame: Frame,
  layout: FeatureLayout,
  { metric }: ReadRequest,
): Promise<string[] | undefined> {
  const features = numericOf(layout), names = namesOf(features);
  const offered = await offeredColumns(frame, names, true);
  const present = new Set(namesOf(offered).map(foldName));
  // A CSV of centers spreads a vector over columns.
  const found = [names, coordinateNames(features)]
    .find((all) => all.every((name) => present.has(foldName(name))));
  if (found) return found;
  const own = defaultFeatures(offered);
  const isUnnamed = (features.length === 1 && features[0].isVector) ||
    (own.length === 1 && own[0].kind === "vector") ||
    areMadeUp(names, names.length + layout.ignoredColumns.length + 1) ||
    areMadeUp(namesOf(own), frame.columns.length);
  return isUnnamed || metric === "geo" ? undefined : names;
}

function numbersOf(chunk: FeatureChunk, row: number, dims: number): number[] {
  const { layout, values } = chunk;
  if (layout.dims !== dims) {
    throw new DualmeansError(
      "INVALID_OPTION",
      `The fixed centers have ${counted(layout.dims, "number")} each, and ` +
        `the rows have ${dims}. Give ${option("fixed")} the rows' columns.`,
    );
  }
  const center = layout.features.flatMap((
    { width },
    f,
  ) => [...values[f].subarray(row * width, (row + 1) * width)]);
  const bad = center.findIndex((value) => !(Math.abs(value) <= MAX_MAGNITUDE));
  if (bad < 0) return center;
  throw new DualmeansError(
    "INVALID_VALUE",
    `The center in ${chunk.locate(row)} has no usable number in ` +
      `${nameValue(layout, bad)}. Fill it in, or remove that center.`,
  );
}

async function readTable(
  frames: AsyncIterable<Frame>,
  layout: FeatureLayout,
  given: ReadRequest,
): Promise<NamedCenters> {
  const numeric = numericOf(layout), dims = widthOf(numeric);
  const categorical = layout.categorical ?? namesOf(categoricalOf(layout));
  const vocabularies = categorical.map((name) => new Vocabulary(name));
  const rows: { numbers: number[]; codes: number[] }[] = [];
  let chunker: RowChunker | undefined;
  for await (const frame of frames) {
    if (frame.rows === 0) continue;
    if (!chunker) {
      const columns = await chooseNames(frame, layout, given);
      const request = { ...given, columns, categorical, weight: undefined };
      chunker = new RowChunker(request, []);
    }
    for await (const chunk of chunker.add(frame)) {
      for (let row = 0; row < chunk.rows; row++) {
        rows.push({
          numbers: numbersOf(chunk, row, dims),
          codes: vocabularies.map((it, c) =>
            it.learn(chunk.categorical![c], row)
          ),
        });
      }
      checkLimit(
        "the number of fixed centers",
        rows.length,
        MAX_K,
        "pass fewer centers",
      );
    }
  }
  chunker?.finish();
  const others = vocabularies.map((it) => it.toFeature());
  const sharesOf = (code: number, c: number): number[] =>
    others[c].categories!.map((it) =>
      Number(it === vocabularies[c].categories[code])
    );
  return {
    features: [...numeric, ...others],
    centers: rows.map(({ numbers, codes }) =>
      numbers.concat(codes.flatMap(sharesOf))
    ),
  };
}

/** Takes each row of the frames as a center. */
export function fixedTable(
  openFrames: (context: ReadContext) => AsyncIterable<Frame>,
): FixedSource {
  let centers: Promise<NamedCenters> | undefined;
  return (layout, request) =>
    centers ??= readTable(openFrames(request), layout, request);
}
