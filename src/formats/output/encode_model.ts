import type { Model } from "../../base/types/model.ts";
import type { Piece } from "../frames/row_writer.ts";
import { centersToCsv, modelToJson } from "../model/centers_text.ts";
import type { WriteFormat } from "./open_writer.ts";

/** The saved model, or only its centers as CSV. Loads no other format's code. */
export async function modelPieces(
  model: Model,
  format: WriteFormat,
): Promise<Iterable<Piece>> {
  if (format === "csv") return centersToCsv(model);
  if (format === "json") return modelToJson(model);
  if (format === "parquet") {
    const { centersToParquet } = await import("../model/centers_parquet.ts");
    return centersToParquet(model);
  }
  const { centersToIpc } = await import("../model/centers_batch.ts");
  return [centersToIpc(model, format === "arrow" ? "file" : "stream")];
}
