// Decides which columns are clustered, and finds them again in later inputs.

import { DualmeansError } from "../../base/errors.ts";
import { MAX_DIMS } from "../../base/limits.ts";
import {
  checkLimit,
  listNames,
  option,
  quote,
  sentences,
} from "../../base/text/messages.ts";
import type { FeatureLayout, ReadRequest } from "../../base/types/chunk.ts";
import type { Column, Frame } from "../../base/types/frame.ts";
import {
  defaultFeatures,
  isDefaultFeature,
  isUsable,
  refuseNoFeatures,
  warnOfUnused,
} from "./default_columns.ts";
import { columnFinder, requestFinder } from "./find_columns.ts";
import { type Located, offeredColumns } from "./offered_columns.ts";
import { latitudeFirst, namedPlace } from "./place_columns.ts";

type ColumnRequest = Omit<ReadRequest, "signal">;

/** The columns of a frame, by the part they play. */
export interface Choice {
  readonly origin: string;
  readonly features: readonly Located[];
  readonly categorical: readonly Located[];
  readonly weight: Located | null;
  /** The column that tells each row's group. */
  readonly by: Located | null;
  readonly ignored: readonly Located[];
}

/** The columns of which nothing is used. */
function ignoredColumns(
  offered: readonly Located[],
  used: readonly (Located | null)[],
): Located[] {
  const positions = new Set(used.map((column) => column?.position));
  return offered.filter(({ position, part }) =>
    part === undefined && !positions.has(position)
  );
}

function checkType(
  column: Located,
  origin: string,
  isFit: boolean,
  wanted: string,
): void {
  const usable = column.parts?.filter(isUsable).map(({ name }) => name) ?? [];
  if (isFit && (isUsable(column) || usable.length === 0)) return;
  throw new DualmeansError(
    isFit ? "INVALID_VALUE" : "UNSUPPORTED_INPUT",
    `Column ${quote(column.name)} of ${origin} ` +
      (usable.length > 0
        ? "cannot be used as a whole. Name what it holds, such as " +
          `${listNames(usable)}.`
        : `cannot be used because its type is ${column.type}. Convert it to ` +
          `${wanted}, or choose another column.`),
  );
}

function warnOfRepeats(frame: Frame, choice: Choice, request: ColumnRequest) {
  const written = frame.columns.map(({ name }) => name);
  if (new Set(written).size === written.length) return;
  for (const { name, position } of choice.features) {
    const shared = written[position];
    const isAlone = written.indexOf(shared) === written.lastIndexOf(shared);
    if (isAlone || shared === "") continue;
    request.warn(
      `Several columns of ${frame.origin} are named ${quote(shared)}, so ` +
        `column ${position + 1} is used as ${quote(name)}. Rename them to ` +
        "tell them apart.",
    );
  }
}

/** The numeric features, among the columns that play no other part. */
function numericFeatures(
  named: readonly Located[] | undefined,
  free: readonly Located[],
  { metric }: ColumnRequest,
): readonly Located[] {
  if (metric !== "geo") return named ?? defaultFeatures(free);
  return latitudeFirst(
    named ?? namedPlace(free.filter(({ kind }) => kind === "number")) ??
      defaultFeatures(free),
  );
}

/** Applies the request to the first frame. */
export async function chooseColumns(
  frame: Frame,
  request: ColumnRequest,
): Promise<Choice> {
  const { origin } = frame;
  const named = [
    request.columns,
    request.categorical,
    request.weight,
    request.by,
  ]
    .flatMap((it) => it ?? []);
  const columns = await offeredColumns(frame, named, !request.columns);
  const find = requestFinder(columns, origin, request);
  const weight = request.weight === undefined ? null : find(request.weight);
  const by = request.by === undefined ? null : find(request.by);
  const categorical = [...new Set(request.categorical?.map(find))].filter((
    column,
  ) => column !== by);
  const isNumeric = (column: Located): boolean =>
    column !== by && !categorical.includes(column);
  const features = numericFeatures(
    request.columns?.map(find).filter(isNumeric),
    columns.filter((column) => column !== weight && isNumeric(column)),
    request,
  );
  if (features.length + categorical.length === 0) {
    refuseNoFeatures(origin, columns);
  }
  const remedy = `choose fewer with ${option("columns")}`;
  checkLimit("the number of features", features.length, MAX_DIMS, remedy);
  for (const column of features) {
    checkType(
      column,
      origin,
      column.kind !== "other",
      `numbers, name it in ${option("categorical")}`,
    );
  }
  if (weight) {
    const isScalar = weight.kind !== "other" && weight.kind !== "vector";
    checkType(weight, origin, isScalar, "one number per row");
  }
  const used = new Set([...features, ...categorical, weight, by]);
  const ignored = ignoredColumns(columns, [...used]);
  const choice = { origin, features, categorical, weight, by, ignored };
  warnOfRepeats(frame, choice, request);
  if (!request.columns && request.metric !== "geo") {
    const unused = columns.filter((column) => !used.has(column));
    warnOfUnused(unused, (message) => request.warn(message));
  }
  return choice;
}

function refuseChange(
  column: Column,
  origin: string,
  change: string,
  remedy: string,
): never {
  throw new DualmeansError(
    "SCHEMA_CHANGED",
    sentences(`Column ${quote(column.name)} of ${origin} ${change}`, remedy),
  );
}

/** Finds the first frame's choice in a frame whose columns differ from it. */
export async function matchColumns(
  frame: Frame,
  first: Choice,
  request: ReadRequest,
): Promise<Choice> {
  const { origin } = frame;
  const named = [
    first.features,
    first.categorical,
    first.weight ?? [],
    first.by ?? [],
  ].flat();
  const columns = await offeredColumns(
    frame,
    named.map(({ name }) => name),
    false,
  );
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
      `is ${now.type}, but ${before.type} in ${first.origin}`,
      isAlike
        ? "Put the input with the wider type first"
        : "Give it one type throughout",
    );
  };
  const features = first.features.map((column) => match(column, isNarrow));
  const weight = first.weight && match(first.weight, false);
  const categorical = first.categorical.map(({ name }) => find(name));
  const by = first.by && find(first.by.name);
  const ignored = ignoredColumns(columns, [
    ...features,
    ...categorical,
    weight,
    by,
  ]);
  const keys = first.ignored.filter(isDefaultFeature).map(({ name }) => name);
  const latecomer = !request.columns && request.metric !== "geo" &&
    ignored.find((it) => isDefaultFeature(it) && !keys.includes(it.name));
  if (latecomer) {
    refuseChange(
      latecomer,
      origin,
      `holds numbers from ${frame.locate(0)} or later, but did not at ` +
        `the start of ${first.origin}`,
      `Name the columns to cluster with ${option("columns")}`,
    );
  }
  return { origin, features, categorical, weight, by, ignored };
}

/** The layout of the chosen columns, once their widths are known. */
export function describeLayout(
  choice: Choice,
  widths: number[],
): FeatureLayout {
  const dims = widths.reduce((sum, width) => sum + width, 0);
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
    ...choice.categorical.length > 0 &&
      { categorical: choice.categorical.map(({ name }) => name) },
    ...choice.by &&
      { by: { name: choice.by.name, isText: choice.by.kind === "text" } },
  };
}
