import { MAX_DIMS } from "../../base/limits.ts";
import { refuseSummary } from "../../base/text/messages.ts";
import type { Feature } from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import { findSpaceFault } from "../../features/check_model.ts";
import { isMetric } from "../../features/space.ts";
import { METADATA_KEYS } from "../arrow/marks.ts";
import { type Header, HEADER_KEY, spaceOf, SUMMARY_VERSION } from "./format.ts";

type Test = (value: unknown) => boolean;

const isName: Test = (value) => typeof value === "string";
const isFlag: Test = (value) => typeof value === "boolean";
const isIntegerIn =
  (least: number, most = Number.MAX_SAFE_INTEGER): Test => (value) =>
    Number.isInteger(value) && Number(value) >= least && Number(value) <= most;

function areFeatures(list: unknown): boolean {
  const isFeature = (it: Feature | null) =>
    it !== null && isName(it.name) && isFlag(it.isVector) &&
    isIntegerIn(1, it.isVector || it.categories ? MAX_DIMS : 1)(it.width);
  return Array.isArray(list) && list.every(isFeature) &&
    isIntegerIn(1, MAX_DIMS)(list.reduce((sum, it) => sum + it.width, 0));
}

const FIELD_TESTS: Readonly<Record<keyof Header, Test>> = {
  k: isIntegerIn(1),
  seed: isIntegerIn(0, 2 ** 32 - 1),
  metric: isMetric,
  standardize: isFlag,
  skippedRows: isIntegerIn(0),
  weightlessRows: isIntegerIn(0),
  cells: isIntegerIn(0),
  features: areFeatures,
  weightColumn: (value) => value === null || isName(value),
  ignoredColumns: (value) => Array.isArray(value) && value.every(isName),
  filledRows: (value) => value === undefined || isIntegerIn(0)(value),
  missingColumns: (value) =>
    value === undefined || (Array.isArray(value) &&
      value.every((it) => isName(it?.name) && isIntegerIn(1)(it.rows))),
  means: (value) => value === undefined || Array.isArray(value),
};

function checkVersion(text: string | undefined, place: string): void {
  if (!isIntegerIn(1)(Number(text))) {
    refuseSummary(place, "its format version is damaged");
  }
  if (Number(text) <= SUMMARY_VERSION) return;
  refuseSummary(
    place,
    `it has format version ${Number(text)}, newer than ${SUMMARY_VERSION}`,
    "use a newer release of dualmeans",
  );
}

/** The header of the summary that starts with this frame. Unknown fields pass. */
export function readHeader({ metadata, locate }: Frame): Header {
  const place = locate(0);
  checkVersion(metadata?.get(METADATA_KEYS.version), place);
  let header: Header | null;
  try {
    header = JSON.parse(metadata?.get(HEADER_KEY) ?? "");
  } catch {
    refuseSummary(place, "its header is not JSON");
  }
  for (const [name, isValid] of Object.entries(FIELD_TESTS)) {
    if (isValid(header?.[name as keyof Header])) continue;
    refuseSummary(place, `its header has no valid "${name}"`);
  }
  const fault = findSpaceFault(spaceOf(header!));
  if (fault !== null) refuseSummary(place, fault);
  return header!;
}
