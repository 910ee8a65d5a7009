// Turns paths into the files to read.

import { normalize, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { DualmeansError } from "../base/errors.ts";
import { system } from "../base/system.ts";
import { findPartitions, isPartitionName } from "../formats/hive/partitions.ts";
import { isHidden, isMarker } from "../formats/hive/side_files.ts";
import { descriptorOf, identify, STANDARD } from "./file_identity.ts";
import { filesIn, type Search, warnOfLog } from "./folders.ts";
import { attempt } from "./io_errors.ts";
import type { Found, InputFile, ListOptions } from "./listing.ts";
import { openInput } from "./open_input.ts";

interface FileAtPath extends Omit<InputFile, "partitions" | "open"> {
  readonly path: string;
  /** Those above it that may be partitions. */
  readonly folders: string[];
}

export function pathOfUrl(url: string): Promise<string> {
  return attempt(`open ${url}`, () => fileURLToPath(url));
}

/** The names in each path, and how many of the first all paths share. */
function splitPaths(paths: readonly string[]) {
  const names = paths.map((path) => normalize(path).split(sep).filter(Boolean));
  const shared = names.reduce((most, path) => {
    const differs = names[0].findIndex((name, i) => name !== path[i]);
    return differs < 0 ? most : Math.min(most, differs);
  }, names[0]?.length ?? 0);
  return { names, shared };
}

/**
 * Drops what a shell puts among a table's files, for `dir/*`. Outside a table,
 * a name such as `_a.csv` is taken as meant.
 */
function withoutSideFiles(paths: readonly string[], warn: Search["warn"]) {
  const { names, shared } = splitPaths(paths);
  const varying = names.map((path) =>
    path.slice(shared).filter((name) => name !== "." && name !== "..")
  );
  const isTable = varying.some((path) => path.some(isMarker)) ||
    names.some((path) =>
      path.slice(Math.max(0, shared - 1)).some(isPartitionName)
    );
  if (!isTable) return paths;
  return paths.filter((path, i) => {
    const hidden = varying[i].find(isHidden);
    if (hidden === undefined) return true;
    warnOfLog(hidden, warn);
    if (!isMarker(hidden)) {
      warn(`${path} is left out, as ${hidden} starts with "${hidden[0]}"`);
    }
    return false;
  });
}

/**
 * The named folders that may be partitions: those in which the paths differ, and
 * any `key=value` just above. One further up, as in `lr=0.1/data/`, is not.
 */
function tableFolders(folders: readonly string[], shared: number): string[] {
  const top = folders.slice(0, shared)
    .findLastIndex((name) => !isPartitionName(name));
  return folders.slice(top + 1);
}

/** Checks that every path exists, and searches those that are folders. */
export async function listPaths(
  given: readonly string[],
  { besides, warn = () => {} }: ListOptions,
): Promise<Found> {
  const warnings = new Set<string>();
  const search: Search = { folders: new Set(), warn: (it) => warnings.add(it) };
  const kept = withoutSideFiles(given, search.warn);
  const paths = kept.length > 0 ? kept : given;
  const { names, shared } = splitPaths(paths);
  const other = besides && identify(besides), found = new Set<string>();
  const files: FileAtPath[] = [];
  for (const [i, path] of paths.entries()) {
    const descriptor = path === STANDARD ? { number: 0 } : descriptorOf(path);
    const info = descriptor?.number === 0
      ? null
      : await attempt(`open ${path}`, () => system.statSync(path));
    if (!info?.isDirectory) {
      // On some systems, a descriptor that is opened again keeps its position.
      const isPipe = descriptor !== null || !info!.isFile;
      const folders = tableFolders(names[i].slice(0, -1), shared);
      const size = isPipe ? null : info!.size;
      files.push({ path, isFound: false, isPipe, size, folders });
      continue;
    }
    for (const file of await filesIn(path, search)) {
      if (file.identity === other) continue;
      found.add(file.identity);
      const folders = [...tableFolders(names[i], shared), ...file.below];
      files.push({ ...file, isFound: true, isPipe: false, folders });
    }
  }
  if (files.length === 0) {
    throw new DualmeansError(
      "NO_ROWS",
      `The folder ${paths[0]} has no files, other than hidden ones and those ` +
        "that start with _. Check the step that wrote it.",
    );
  }
  for (const message of warnings) warn(message);
  const partitions = findPartitions(files.map(({ folders }) => folders));
  return {
    files: files.map(({ path, isFound, isPipe, size }, i) => ({
      isFound,
      isPipe,
      size,
      partitions: partitions[i],
      open: () => openInput(path),
    })),
    folders: search.folders,
    found,
  };
}
