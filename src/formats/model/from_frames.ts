// Reads the centers batch back, however its rows were cut or sorted since.

import { quote } from "../../base/text/messages.ts";
import type { Feature } from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import type { Grouping } from "../../base/types/groups.ts";
import type { Model } from "../../base/types/model.ts";
import { groupsByKey } from "../../features/groups/group_model.ts";
import { METADATA_KEYS } from "../arrow/marks.ts";
import { checkSaved } from "./check_saved.ts";
import {
  checksumOf,
  checkVersion,
  type Clusters,
  parseObject,
  refuseModel,
} from "./format.ts";

export const HOW_TO_SAVE =
  "pass the bytes that fit or writeModel() saves as Arrow, Parquet or JSON";

function readMetadata({ metadata }: Frame, origin: string) {
  const kind = metadata?.get(METADATA_KEYS.kind);
  if (!metadata || kind !== "centers") {
    const fault = kind === undefined
      ? "it lacks a model's schema metadata, which some tools drop"
      : `it holds ${quote(kind)}, not centers`;
    refuseModel(origin, fault, HOW_TO_SAVE);
  }
  checkVersion(Number(metadata.get(METADATA_KEYS.version)), origin);
  const text = metadata.get(METADATA_KEYS.model) ?? "";
  const facts = parseObject(text, origin);
  const { features } = facts;
  if (!Array.isArray(features) || !features.every((it) => it?.width > 0)) {
    refuseModel(origin, "its features are missing");
  }
  const by = facts.by as Grouping | undefined;
  if (
    by !== undefined && !(Array.isArray(by?.groups) && by.groups.every(Boolean))
  ) {
    refuseModel(origin, "its groups are missing");
  }
  return {
    by: by && { column: by.column, groups: groupsByKey(by) },
    text,
    facts,
    features: features as Feature[],
    names: parseObject(metadata.get(METADATA_KEYS.names), origin),
    checksum: metadata.get(METADATA_KEYS.checksum),
  };
}

type Saved = ReturnType<typeof readMetadata>;

/** Gives the position in the model of the center that has this row and number. */
async function placer(
  frame: Frame,
  { by }: Saved,
  origin: string,
): Promise<(row: number, cluster: number) => number> {
  if (!by) return (_, cluster) => cluster;
  const position = frame.columns.findIndex(({ name }) => name === by.column);
  if (position < 0) refuseModel(origin, "it lacks the column of its groups");
  const cells = await frame.cells(position);
  return (row, cluster) => {
    const group = by.groups.get(cells(row)?.toString() ?? null);
    return group && cluster >= 0 && cluster < group.clusters
      ? group.start + cluster
      : -1;
  };
}

async function readRows(frame: Frame, saved: Saved, origin: string) {
  const positions = new Map(frame.columns.map(({ name }, i) => [name, i]));
  const read = async (name: unknown, width = 1, isVector = false) => {
    const position = positions.get(String(name)) ?? -1;
    if (frame.columns[position]?.kind !== (isVector ? "vector" : "number")) {
      refuseModel(origin, `it lacks the numbers of ${quote(String(name))}`);
    }
    return await frame.numbers(position, width);
  };
  const clusters = await read(saved.names.cluster);
  const counts = await read(saved.names.count);
  const weights = await read(saved.names.weight);
  const costs = await read(saved.names.cost);
  const place = await placer(frame, saved, origin);
  const rows = Array.from(clusters, (number, i) => {
    const cluster = place(i, number);
    const center: number[] = [];
    const [count, weight, cost] = [counts[i], weights[i], costs[i]];
    return { cluster, center, count, weight, cost };
  });
  const shares = [saved.names.shares].flat();
  for (const { name, width, isVector, categories } of saved.features) {
    const values = categories
      ? await read(shares.shift(), width, true)
      : await read(name, width, isVector);
    values.forEach((x, i) => rows[Math.floor(i / width)].center.push(x));
  }
  return rows;
}

export async function modelFromFrames(
  frames: AsyncIterable<Frame> | Iterable<Frame>,
  origin: string,
): Promise<Model> {
  let saved: Saved | undefined;
  const parts = [];
  for await (const frame of frames) {
    saved ??= readMetadata(frame, origin);
    if (frame.rows > 0) parts.push(await readRows(frame, saved, origin));
  }
  const rows = parts.flat().sort((a, b) => a.cluster - b.cluster);
  if (!saved || rows.length === 0) refuseModel(origin, "it has no centers");
  if (rows.some(({ cluster }, i) => cluster !== i)) {
    refuseModel(origin, "some of its clusters are missing or repeated");
  }
  const clusters: Clusters = {
    centers: rows.map(({ center }) => center),
    counts: rows.map(({ count }) => count),
    weights: rows.map(({ weight }) => weight),
    costs: rows.map(({ cost }) => cost),
  };
  if (saved.checksum !== checksumOf(saved.text, clusters)) {
    refuseModel(
      origin,
      "it has changed since it was written",
      "copy it again, or save a model as JSON to edit it",
    );
  }
  return checkSaved({ ...saved.facts, ...clusters }, origin);
}
