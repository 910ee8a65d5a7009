import type { ChunkSource } from "../base/types/chunk.ts";
import type { Model } from "../base/types/model.ts";
import { fitChunks } from "./fit_chunks.ts";
import type { Settings } from "./settings.ts";

/** Fits all rows as one, or each group on its own. */
export async function fitSource(
  source: ChunkSource,
  settings: Settings,
): Promise<Model> {
  if (settings.by === undefined) return await fitChunks(source, settings);
  const { fitGroups } = await import("./fit_groups.ts");
  return await fitGroups(source, settings);
}
