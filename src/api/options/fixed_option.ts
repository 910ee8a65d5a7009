import { DualmeansError } from "../../base/errors.ts";
import { option } from "../../base/text/messages.ts";
import type { FixedSource } from "../../base/types/fixed.ts";
import type { Model } from "../../base/types/model.ts";
import type { Source } from "../../base/types/source.ts";
import { checkModel } from "../../features/check_model.ts";
import { fixedTable } from "../../formats/fixed_table.ts";
import { sourceFrames } from "../../formats/source.ts";
import { refuse } from "./checks.ts";

interface Options {
  readonly fixed?: Model | Source;
}

/** The options that cannot go with fixed centers: their flags, and why. */
const CLASHES: Readonly<Record<string, readonly [string, string]>> = {
  by: ["--by", "each group has centers of its own"],
  init: ["--init", "both would number the clusters"],
  certify: ["--certify, --certificate", "a bound is for free centers"],
  minSize: ["--min-size", "meeting a limit moves every center"],
  maxSize: ["--max-size", "meeting a limit moves every center"],
};

/** The model that `fixed` is, if it is one. */
export function fixedModel({ fixed }: Options): Model | undefined {
  return typeof fixed === "object" && fixed !== null && "centers" in fixed
    ? fixed
    : undefined;
}

/** Checks `fixed` against the other options, and says how to read it. */
export function resolveFixed(options: Options): FixedSource | undefined {
  const { fixed } = options, model = fixedModel(options);
  if (fixed === undefined) return undefined;
  for (const [name, value] of Object.entries(options)) {
    if (!CLASHES[name] || value === undefined || value === false) continue;
    const [flag, reason] = CLASHES[name];
    throw new DualmeansError(
      "INVALID_OPTION",
      `Fixed centers (--fixed) cannot go with ${name} (${flag}), as ` +
        `${reason}. Leave one of them out.`,
    );
  }
  if (Object(fixed) !== fixed) refuse("fixed", "a model or rows", fixed);
  if (!model) {
    return fixedTable((context) =>
      sourceFrames(fixed as Source, context, "the fixed centers")
    );
  }
  checkModel(model);
  if (!model.by) return () => Promise.resolve(model);
  throw new DualmeansError(
    "INVALID_OPTION",
    `The model in ${option("fixed")} was fitted by group (--by). Pass one ` +
      "group's centers as a table.",
  );
}
