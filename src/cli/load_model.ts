import { Buffer } from "node:buffer";
import { DualmeansError } from "../base/errors.ts";
import { system } from "../base/system.ts";
import type { Model } from "../base/types/model.ts";
import { isStandardInput } from "../io/file_identity.ts";
import { attempt } from "../io/io_errors.ts";
import { openInput } from "../io/open_input.ts";
import { refuseUsage } from "./usage.ts";

/** How the CSV of centers starts, which is what `fit` sends down a pipe. */
const CENTERS_CSV = /^cluster_*,/;

async function readPiped(path: string): Promise<Uint8Array> {
  using input = await openInput(path);
  const bytes = Buffer.concat(await Array.fromAsync(input.reader.chunks()));
  if (bytes.length > 0 && !CENTERS_CSV.test(bytes.toString("utf8", 0, 64))) {
    return new Uint8Array(bytes);
  }
  throw new DualmeansError(
    "INVALID_MODEL",
    bytes.length === 0
      ? "Standard input is empty, so there is no model. Check the step that " +
        "should write it."
      : "Standard input holds centers as CSV, which is not a whole model. " +
        "Give fit --format arrow or --format json.",
  );
}

/** Opens the model that `--model` or `--init` names, beside the `inputs`. */
export async function loadModel(
  path: string,
  inputs: readonly string[],
): Promise<Model> {
  const isPiped = isStandardInput(path);
  if (isPiped && inputs.some(isStandardInput)) {
    refuseUsage(
      "standard input is named for both the model and the rows",
      "put one of them in a file",
    );
  }
  const bytes = isPiped
    ? await readPiped(path)
    : await attempt(`open ${path}`, () => system.readFile(path));
  const { readNamedModel } = await import("../formats/model/read_model.ts");
  const origin = isPiped ? "the model on standard input" : `the model ${path}`;
  return await readNamedModel(bytes, origin);
}
