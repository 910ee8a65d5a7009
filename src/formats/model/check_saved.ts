import type { Model } from "../../base/types/model.ts";
import { findFault } from "../../features/check_model.ts";
import { refuseModel } from "./format.ts";

const isAmount = (value: unknown) => typeof value === "number" && value >= 0;

/** What keeps a value from being a model with all that a file holds, or null. */
export function findSavedFault(model: Model): string | null {
  const fault = findFault(model);
  if (fault !== null) return fault;
  for (const name of ["counts", "weights", "costs"] as const) {
    const list = model[name];
    const fits = Array.isArray(list) && list.length === model.centers.length;
    if (!fits || !list.every(isAmount)) {
      return `its ${name} are not one number per center`;
    }
  }
  for (const name of ["rows", "skippedRows", "cost"] as const) {
    if (!isAmount(model[name])) return `it lacks "${name}"`;
  }
  return null;
}

/** Gives the fields as a model, if they are a whole one. */
export function checkSaved(fields: object, origin: string): Model {
  const model = fields as Model, fault = findSavedFault(model);
  return fault === null ? model : refuseModel(origin, fault);
}
