// Decides which columns are clustered, and finds them again in later inputs.

import { DualmeansError } from "../../base/errors.ts";
import { MAX_DIMS } from "../../base/limits.ts";
import { isRowIndex, uniqueNames } from "../../base/text/column_names.ts";
import {
  checkLimit,
  listNames,
  option,
  quote,
} from "../../base/text/messages.ts";
import type { FeatureLayout, ReadRequest } from "../../base/types/chunk.ts";
import type { Column, Frame } from "../../base/types/frame.ts";
import { columnFinder, requestFinder } from "./find_columns.ts";

type ColumnRequest = Omit<ReadRequest, "signal">;

/** A column under its unique name, with its position in the frame. */
export interface Located extends Column {
  readonly position: number;
}

/** The columns of a frame, by the part they play. */
export interface Choice {
  readonly origin: string;
  readonly features: readonly Located[];
  readonly weight: Located | null;
  readonly ignored: readonly Located[];
}

function locateColumns({ columns }: Frame): Located[] {
  const names = uniqueNames(columns.map(({ name }) => name));
  return columns.map((column, position) => ({
    ...column,
    name: names[position],
    isIndex: column.isIndex || isRowIndex(column.name, position),
    position,
  }));
}

function isDefaultFeature({ kind, isIndex }: Column): boolean {
  return (kind === "number" || kind === "vector") && !isIndex;
}

function refuseType(column: Column, origin: string, wanted: string): never {
  throw new DualmeansError(
    "UNSUPPORTED_INPUT",
    `Cannot use column ${quote(column.name)} of ${origin} as its type is ` +
      `${column.type}: convert it to ${wanted}, or choose another column`,
  );
}

function refuseNoFeatures(origin: string, columns: readonly Column[]): never {
  const doubted = columns.find(({ doubt }) => doubt);
  throw new DualmeansError(
    "NO_FEATURES",
    `Cannot cluster ${origin} as it has no numeric column to use as a ` +
      `feature: its columns are ${listNames(columns.map(({ name }) => name))}` +
      (doubted ? `; in ${quote(doubted.name)}, ${doubted.doubt}` : ""),
  );
}

function warnOfSurprises(frame: Frame, choice: Choice, request: ColumnRequest) {
  const written = frame.columns.map(({ name }) => name);
  if (new Set(written).size < written.length) {
    for (const { name, position } of choice.features) {
      const shared = written[position];
      const isAlone = written.indexOf(shared) === written.lastIndexOf(shared);
      if (isAlone || shared === "") continue;
      request.warn(
        `Several columns of ${frame.origin} are named ${quote(shared)}: ` +
          `column ${position + 1} is used as ${quote(name)}`,
      );
    }
  }
  if (request.columns) return;
  for (const { name, doubt } of choice.ignored) {
    if (doubt) request.warn(`Column ${quote(name)} is left out: ${doubt}`);
  }
}

/** Applies the request to the first frame. */
export function chooseColumns(frame: Frame, request: ColumnRequest): Choice {
  const { origin } = frame;
  const columns = locateColumns(frame);
  const find = requestFinder(columns, origin, request);
  const weight = request.weight === undefined ? null : find(request.weight);
  const features = request.columns?.map(find) ??
    columns.filter((column) => column !== weight && isDefaultFeature(column));
  if (features.length === 0) refuseNoFeatures(origin, columns);
  const remedy = `choose fewer with ${option("columns")}`;
  checkLimit("the number of features", features.length, MAX_DIMS, remedy);
  for (const column of features) {
    if (column.kind === "other") refuseType(column, origin, "numbers");
  }
  if (weight?.kind === "other" || weight?.kind === "vector") {
    refuseType(weight, origin, "one number per row");
  }
  const used = new Set([...features, weight]);
  const ignored = columns.filter((column) => !used.has(column));
  const choice = { origin, features, weight, ignored };
  warnOfSurprises(frame, choice, request);
  return choice;
}

function refuseChange(column: Column, origin: string, change: string): never {
  throw new DualmeansError(
    "SCHEMA_CHANGED",
    `Cannot read on as column ${quote(column.name)} of ${origin} ${change}`,
  );
}

/** Finds the first frame's choice in a frame whose columns differ from it. */
export function matchColumns(
  frame: Frame,
  first: Choice,
  request: ReadRequest,
): Choice {
  const { origin } = frame;
  const columns = locateColumns(frame);
  const find = columnFinder(columns, origin, "SCHEMA_CHANGED");
  const isNarrow = first.features.every((column) => column.fitsFloat32);
  const match = (before: Located, mustBeNarrow: boolean) => {
    const now = find(before.name);
    const isAlike = now.kind !== "other" &&
      (now.kind === "vector") === (before.kind === "vector");
    if (isAlike && (now.fitsFloat32 || !mustBeNarrow)) return now;
    return refuseChange(
      now,
      origin,
      `is ${now.type}, but ${before.type} in ${first.origin}: ` +
        (isAlike ? "put the wider type first" : "give it one type throughout"),
    );
  };
  const features = first.features.map((column) => match(column, isNarrow));
  const weight = first.weight && match(first.weight, false);
  const used = new Set([...features, weight]);
  const ignored = columns.filter((column) => !used.has(column));
  const latecomer = !request.columns && ignored.find(isDefaultFeature);
  if (latecomer) {
    refuseChange(
      latecomer,
      origin,
      `holds numbers from ${frame.locate(0)} or later, but did not at the ` +
        `start of ${first.origin}: name the features with ${option("columns")}`,
    );
  }
  return { origin, features, weight, ignored };
}

/** The layout of the chosen columns, once their widths are known. */
export function describeLayout(
  choice: Choice,
  widths: number[],
): FeatureLayout {
  const dims = widths.reduce((sum, width) => sum + width);
  const remedy = `choose fewer with ${option("columns")}`;
  checkLimit("the number of features", dims, MAX_DIMS, remedy);
  return {
    features: choice.features.map(({ name, kind }, i) => (
      { name, width: widths[i], isVector: kind === "vector" }
    )),
    dims,
    fitsFloat32: choice.features.every((column) => column.fitsFloat32),
    weightColumn: choice.weight?.name ?? null,
    ignoredColumns: choice.ignored.map(({ name }) => name),
  };
}
