// Finds what paths, URLs, blobs and streams hold, without reading any of it.

import type { ByteSource } from "../base/types/source.ts";
import { isWebUrl } from "./download.ts";
import type { Found, Listing, ListOptions } from "./listing.ts";
import { Meter } from "./meter.ts";
import { hasFiles } from "./platform.ts";
import { webFile } from "./web_inputs.ts";

export type { Listing };

/** The path that a source names, or null if it is not on this machine. */
async function pathOf(source: ByteSource): Promise<string | null> {
  if (!hasFiles) return null;
  if (typeof source !== "string" && !(source instanceof URL)) return null;
  const text = String(source);
  if (/^file:\/\//i.test(text)) {
    return (await import("./list_paths.ts")).pathOfUrl(text);
  }
  return source instanceof URL || isWebUrl(text) ? null : text;
}

/** Checks that every path exists. The sources keep their order. */
export async function listInputs(
  sources: readonly ByteSource[],
  options: ListOptions = {},
): Promise<Listing> {
  const paths = await Promise.all(sources.map(pathOf));
  const parts: Found[] = [];
  for (let start = 0, end = 1; start < paths.length; start = end++) {
    if (paths[start] === null) {
      const files = [webFile(sources[start])], none = new Set<string>();
      parts.push({ files, folders: none, found: none });
      continue;
    }
    // Paths are listed together, as their differences name the partitions.
    while (typeof paths[end] === "string") end++;
    const { listPaths } = await import("./list_paths.ts");
    parts.push(await listPaths(paths.slice(start, end) as string[], options));
  }
  const files = parts.flatMap(({ files }) => files);
  return {
    files,
    canReopen: !files.some(({ isPipe }) => isPipe),
    meter: new Meter(files),
    folders: new Set(parts.flatMap(({ folders }) => [...folders])),
    found: new Set(parts.flatMap(({ found }) => [...found])),
  };
}
