import { MAX_NEAREST } from "../../base/limits.ts";
import type { Model } from "../../base/types/model.ts";
import type { AssignOptions } from "../../base/types/options.ts";
import { checkModel } from "../../features/check_model.ts";
import { MISSING_ACTIONS } from "../../features/space.ts";
import {
  checkChoice,
  checkInteger,
  checkReaderOptions,
  checkWorkers,
  refuseOptions,
} from "./checks.ts";

/** Refuses a model or options that rows could not be labelled with. */
export function checkAssignment(model: Model, options: AssignOptions): void {
  checkModel(model);
  checkReaderOptions(options, ["missing", "nearest", "workers", "pool"]);
  const { missing = "error", nearest = 1 } = options;
  checkChoice("missing", missing, MISSING_ACTIONS);
  if (missing === "mean" && !model.means) {
    refuseOptions(
      'The missing option cannot be "mean", as the model was fitted without means',
      'Set it to "error" or "skip", or fit again with "mean"',
    );
  }
  checkInteger("nearest", nearest, 1, MAX_NEAREST);
  checkWorkers(options);
}
