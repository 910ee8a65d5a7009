// Tells which paths lead to the same file, or to one of the process's streams.

import { fstatSync } from "node:fs";
import { basename, dirname, join, normalize, resolve } from "node:path";
import { system } from "../base/system.ts";
import type { FileInfo } from "../base/types/system.ts";

/** The path that stands for standard input or standard output. */
export const STANDARD = "-";

/** A stream that some process has open, and that a path such as `/dev/fd/1` names. */
export interface Descriptor {
  /** Null if it is that of another process. */
  readonly number: number | null;
}

const STREAMS = ["/dev/stdin", "/dev/stdout", "/dev/stderr"];
const NUMBERED =
  /^\/(?:dev|proc\/(?:self|thread-self|(\d+))(?:\/task\/\d+)?)\/fd\/(\d+)$/;
/** As many as Linux follows. */
const MAX_LINKS = 40;

/** For a look at a path that may be absent or forbidden. Opening it says which. */
export function orNull<T>(look: () => T): T | null {
  try {
    return look();
  } catch {
    return null;
  }
}

function parseDescriptor(path: string): Descriptor | null {
  if (STREAMS.includes(path)) return { number: STREAMS.indexOf(path) };
  const [, pid = system.pid, number] = NUMBERED.exec(path) ?? [];
  if (number === undefined) return null;
  return { number: Number(pid) === system.pid ? Number(number) : null };
}

/** The real path of the folder that holds the path's last name. */
export function folderOf(path: string): string | null {
  return orNull(() => system.realPathSync(dirname(path)));
}

/**
 * The descriptor that a path names, also through links. It is told by name, as
 * Deno lets nobody look into `/dev/fd` or `/proc` without `-A`.
 */
export function descriptorOf(path: string): Descriptor | null {
  for (let links = 0; links < MAX_LINKS; links++) {
    const folder = folderOf(path) ?? dirname(path);
    const found = parseDescriptor(normalize(path)) ??
      parseDescriptor(join(folder, basename(path)));
    if (found) return found;
    const next = orNull(() => resolve(folder, system.readLinkSync(path)));
    if (next === null) break;
    path = next;
  }
  return null;
}

export function isStandardInput(path: string): boolean {
  return path === STANDARD || descriptorOf(path)?.number === 0;
}

/** Something that is equal for all paths to a file or folder that exists. */
export function identityOf(path: string, { dev, ino }: FileInfo): string {
  return ino ? `${dev}:${ino}` : system.realPathSync(path);
}

/** The plain file that a standard stream is redirected to or from, if any. */
export function identifyStream(number: number): string | null {
  const info = orNull(() => fstatSync(number));
  return info?.isFile() ? `${info.dev}:${info.ino}` : null;
}

/** The size of the plain file that standard input is redirected from, if any. */
export function redirectedSize(): number | null {
  const info = orNull(() => fstatSync(0));
  return info?.isFile() ? info.size : null;
}

/**
 * Something that is equal for two paths to the same plain file, even one that
 * does not exist yet. Null for a device or a pipe.
 */
export function identify(path: string): string | null {
  const number = path === STANDARD ? 0 : descriptorOf(path)?.number;
  if (number != null && number < STREAMS.length) return identifyStream(number);
  const info = orNull(() => system.statSync(path));
  if (info) return info.isFile ? identityOf(path, info) : null;
  const folder = folderOf(path);
  return folder && join(folder, basename(path));
}
