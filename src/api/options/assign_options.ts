import type { Model } from "../../base/types/model.ts";
import type { AssignOptions } from "../../base/types/options.ts";
import { checkModel } from "../../features/check_model.ts";
import { checkChoice, checkReaderOptions, checkWorkers } from "./checks.ts";

/** Refuses a model or options that rows could not be labelled with. */
export function checkAssignment(model: Model, options: AssignOptions): void {
  checkModel(model);
  checkReaderOptions(options, ["missing", "workers", "pool"]);
  const { missing = "error" } = options;
  checkChoice("missing", missing, ["error", "skip"]);
  checkWorkers(options);
}
