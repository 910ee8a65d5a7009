// Where output goes, and in which format.

import { DualmeansError } from "../errors.ts";
import { STANDARD } from "./open_input.ts";

export const OUTPUT_FORMATS = ["arrow", "csv", "json"] as const;

export type OutputFormat = typeof OUTPUT_FORMATS[number];

/** The values of `--output` and `--format`. */
export interface OutputFlags {
  readonly output?: string;
  readonly format?: OutputFormat;
}

export interface Destination {
  /** Null for standard output. */
  readonly path: string | null;
  readonly format: OutputFormat | "table";
  readonly isTerminal: boolean;
}

/** Names that promise a format which would not be the file's content. */
const UNWRITABLE = /\.(parquet|pq|xlsx?|tsv|gz|zip)$/i;

function refuse(fault: string, remedy: string): never {
  const message = `Cannot run as ${fault}: ${remedy}`;
  throw new DualmeansError("INVALID_OPTION", message);
}

function formatOfName(path: string): OutputFormat {
  if (UNWRITABLE.test(path)) {
    refuse(
      `the format that the name ${path} implies cannot be written`,
      "end it in .arrow, .csv or .json, or set --format",
    );
  }
  if (/\.(csv|txt)$/i.test(path)) return "csv";
  return /\.(json|jsonl|ndjson)$/i.test(path) ? "json" : "arrow";
}

/** Something that is equal for two paths to the same plain file. */
function identify(path: string): string | null {
  try {
    const { isFile, dev, ino } = Deno.statSync(path);
    if (!isFile) return null;
    return ino ? `${dev}:${ino}` : Deno.realPathSync(path);
  } catch {
    // Opening the path reports why it cannot be used.
    return null;
  }
}

/** Settles the destination, and refuses one that would do harm. */
export function chooseDestination(
  { output, format }: OutputFlags,
  inputs: readonly string[],
): Destination {
  if (output === "") refuse("--output is empty", "name a file");
  if (output !== undefined && output !== STANDARD && output !== "/dev/stdout") {
    const target = identify(output);
    const isTarget = (path: string) =>
      identify(path === STANDARD ? "/dev/stdin" : path) === target;
    if (target && inputs.some(isTarget)) {
      refuse(`${output} is an input and would be lost`, "name another output");
    }
    format ??= formatOfName(output);
    return { path: output, format, isTerminal: false };
  }
  const isTerminal = Deno.stdout.isTerminal();
  if (isTerminal && format === "arrow") {
    refuse("a terminal cannot show Arrow", "add --output FILE, or use a pipe");
  }
  const usual = isTerminal ? "table" : "csv";
  return { path: null, format: format ?? usual, isTerminal };
}
