import type { Buffer } from "node:buffer";
import { DualmeansError } from "../base/errors.ts";
import { subject } from "../base/text/messages.ts";
import type { Model } from "../base/types/model.ts";
import { isStandardInput } from "../io/file_identity.ts";
import { readWhole } from "../io/read_whole.ts";
import { checkOnePipe } from "./usage.ts";

/** How the CSV of centers starts, which is what `fit` sends down a pipe. */
const CENTERS_CSV = /^cluster_*,/;

function faultOf(bytes: Buffer): string | null {
  if (bytes.length === 0) {
    return "is empty, so there is no model. Check the step that should write it.";
  }
  return CENTERS_CSV.test(bytes.toString("utf8", 0, 64))
    ? "holds centers as CSV, which is not a whole model. Give fit --format " +
      "arrow or --format json."
    : null;
}

/** Opens the model that `--model` or `--init` names, beside the `inputs`. */
export async function loadModel(
  path: string,
  inputs: readonly string[],
): Promise<Model> {
  checkOnePipe("the model", path, inputs);
  const { origin, bytes } = await readWhole(path), fault = faultOf(bytes);
  if (fault) {
    throw new DualmeansError("INVALID_MODEL", `${subject(origin)} ${fault}`);
  }
  const { readNamedModel } = await import("../formats/model/read_model.ts");
  const name = `the model ${isStandardInput(path) ? "on " : ""}${origin}`;
  return await readNamedModel(new Uint8Array(bytes), name);
}
