import type { Model } from "../base/types/model.ts";
import { attempt } from "./io_errors.ts";

/** Opens the model that `--model` or `--init` names. */
export async function loadModel(path: string): Promise<Model> {
  const bytes = await attempt(`open ${path}`, () => Deno.readFile(path));
  const { readNamedModel } = await import("../formats/model/read_model.ts");
  return await readNamedModel(bytes, `the model ${path}`);
}
