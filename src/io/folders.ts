// Finds the files of rows in a folder.

import { join, sep } from "node:path";
import { system } from "../base/system.ts";
import type { FileInfo } from "../base/types/system.ts";
import { isHidden, tableOfLog } from "../formats/hive/side_files.ts";
import { identityOf } from "./file_identity.ts";
import { attempt } from "./io_errors.ts";

/** What the search of a run's folders has met so far. */
export interface Search {
  /** The real path of every folder entered. */
  readonly folders: Set<string>;
  warn(message: string): void;
}

export interface FoundFile {
  readonly path: string;
  readonly identity: string;
  readonly size: number;
  /** The folders between the one that was named and the file. */
  readonly below: readonly string[];
}

/** Warns if an entry of this name shows that its folder holds deleted rows. */
export function warnOfLog(name: string, warn: Search["warn"]): void {
  const table = tableOfLog(name);
  if (table === undefined) return;
  warn(
    `The input is a ${table} table, but its log ${name} is not read, so ` +
      "deleted and replaced rows count too. Export the table first.",
  );
}

/** The files in a folder and all below it, by name in code-unit order. */
export async function filesIn(
  root: string,
  search: Search,
): Promise<FoundFile[]> {
  const realPath = (path: string) =>
    attempt(`open ${path}`, () => system.realPathSync(path));
  const inside = join(await realPath(root), sep);
  const entered = new Set<string>(), files: FoundFile[] = [];

  async function visit(folder: string, below: string[]): Promise<void> {
    const real = await realPath(folder);
    if (entered.has(real)) return;
    entered.add(real);
    search.folders.add(real);
    const list = () => [...system.readDirSync(folder)];
    const entries = await attempt(`list ${folder}`, list);
    entries.sort((a, b) => a.name < b.name ? -1 : 1);
    for (const { name, isSymlink } of entries) {
      warnOfLog(name, search.warn);
      if (isHidden(name)) continue;
      // Not `join`, which would cancel a link against a `..` after it.
      const path = folder.endsWith(sep) ? folder + name : folder + sep + name;
      const info = await attempt(`open ${path}`, () => system.statSync(path));
      if (isSymlink && isMetAnyway(await realPath(path), info)) continue;
      if (info.isDirectory) await visit(path, [...below, name]);
      else if (info.isFile) {
        const { size } = info;
        files.push({ path, identity: identityOf(path, info), size, below });
      }
    }
  }

  /** A link such as `latest` would count rows twice, and one upwards would loop. */
  function isMetAnyway(target: string, info: FileInfo): boolean {
    if (info.isDirectory && inside.startsWith(join(target, sep))) return true;
    return target.startsWith(inside) &&
      !target.slice(inside.length).split(sep).some(isHidden);
  }

  await visit(root, []);
  return files;
}
