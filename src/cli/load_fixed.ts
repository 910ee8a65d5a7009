import { Buffer } from "node:buffer";
import { system } from "../base/system.ts";
import type { FixedSource } from "../base/types/fixed.ts";
import type { Model } from "../base/types/model.ts";
import { METADATA_KEYS } from "../formats/arrow/marks.ts";
import { fixedTable } from "../formats/fixed_table.ts";
import { readNamedModel } from "../formats/model/read_model.ts";
import { isWebUrl } from "../io/download.ts";
import { isStandardInput, orNull } from "../io/file_identity.ts";
import { inputFrames } from "../io/inputs.ts";
import { readWhole } from "../io/read_whole.ts";
import { checkOnePipe } from "./usage.ts";

/** What `--fixed` names: a model, or else a table and how to read it. */
export interface FixedFile {
  /** For the checks of the options, a table is no rows yet. */
  readonly fixed: Model | [];
  readonly table?: FixedSource;
}

/** A damaged model must be refused as one, and not be read as a table. */
function holdsModel(bytes: Buffer): boolean {
  const jsonKeys = ['"centers"', '"features"', '"counts"'];
  return bytes.includes(METADATA_KEYS.model) ||
    (["utf8", "utf16le"] as const).some((encoding) =>
      jsonKeys.every((key) => bytes.includes(Buffer.from(key, encoding)))
    );
}

/** Opens the file or folder of centers that must stay, beside the `inputs`. */
export async function loadFixed(
  path: string,
  inputs: readonly string[],
): Promise<FixedFile> {
  checkOnePipe("--fixed", path, inputs);
  const isLocal = !isStandardInput(path) && !isWebUrl(path);
  const info = isLocal ? orNull(() => system.statSync(path)) : null;
  if (info?.isDirectory) {
    const table = fixedTable((context) => inputFrames([path], {}, context));
    return { fixed: [], table };
  }
  const { origin, bytes: buffer } = await readWhole(path);
  const bytes = new Uint8Array(buffer);
  if (holdsModel(buffer)) {
    return { fixed: await readNamedModel(bytes, `the model in ${origin}`) };
  }
  const file = new File([bytes], origin);
  const table = fixedTable((context) => inputFrames([file], {}, context));
  return { fixed: [], table };
}
