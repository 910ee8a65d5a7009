import type { ChunkSource } from "../base/types/chunk.ts";
import type { Settings } from "./settings.ts";

/** A stage that reads rows cannot tell its share, but files of a known size can. */
export function withReadShare(
  settings: Settings,
  { meter }: ChunkSource,
): Settings {
  const { onProgress } = settings;
  if (!onProgress || !meter) return settings;
  return {
    ...settings,
    onProgress(progress) {
      const share = meter.isReading ? meter.share : null;
      onProgress({ ...progress, fraction: progress.fraction ?? share });
    },
  };
}
