import type { Model } from "../../base/types/model.ts";
import { findFault } from "../../features/check_model.ts";
import { refuseModel } from "./format.ts";

const isAmount = (value: unknown) => typeof value === "number" && value >= 0;

/** Gives the fields as a model, if they are a whole one. */
export function checkSaved(fields: object, origin: string): Model {
  const model = fields as Model;
  const fault = findFault(model);
  if (fault !== null) refuseModel(origin, fault);
  for (const name of ["counts", "weights", "costs"] as const) {
    const list = model[name];
    const fits = Array.isArray(list) && list.length === model.centers.length;
    if (!fits || !list.every(isAmount)) {
      refuseModel(origin, `its ${name} are not one number per center`);
    }
  }
  for (const name of ["rows", "skippedRows", "cost"] as const) {
    if (!isAmount(model[name])) refuseModel(origin, `it lacks "${name}"`);
  }
  return model;
}
