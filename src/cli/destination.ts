// Where output goes, and in which format.

import { system } from "../base/system.ts";
import type { WriteFormat } from "../formats/output/open_writer.ts";
import { descriptorOf, STANDARD } from "../io/file_identity.ts";
import { formatOfName, type OutputFormat } from "./output_formats.ts";
import { checkNotInput } from "./protect_files.ts";
import { refuseUsage } from "./usage.ts";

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

/** The formats that are not text, by their names in messages. */
const BINARY_FORMATS = new Map([["arrow", "Arrow"], ["parquet", "Parquet"]]);

/** Whether Arrow goes out as an IPC stream, as opposed to an IPC file. */
export function isArrowStream({ path }: Pick<Destination, "path">): boolean {
  return path === null || /\.arrows$/i.test(path);
}

/** The library's name for the format, which tells Arrow's two layouts apart. */
export function writeFormatOf(
  format: OutputFormat,
  path: string | null,
): WriteFormat {
  return format === "arrow" && isArrowStream({ path })
    ? "arrow-stream"
    : format;
}

function leadsToTerminal(path: string | null): boolean {
  const number = path === null ? 1 : descriptorOf(path)?.number;
  if (number === 1) return system.stdout.isTerminal();
  return number === 2 && system.stderr.isTerminal();
}

/** Settles the destination, and refuses one that would do harm. */
export function chooseDestination(
  { output = STANDARD, format: given }: OutputFlags,
  inputs: readonly (string | undefined)[],
  flags = { output: "--output", format: "--format" },
): Destination {
  if (output === "") refuseUsage(`${flags.output} is empty`, "name a file");
  const path = output === STANDARD || output === "/dev/stdout" ? null : output;
  checkNotInput(path, inputs);
  const isTerminal = leadsToTerminal(path);
  const usual = isTerminal ? "table" : "csv";
  const format = given ??
    (path === null ? usual : formatOfName(path, flags.format));
  if (isTerminal && BINARY_FORMATS.has(format)) {
    refuseUsage(
      `a terminal cannot show ${BINARY_FORMATS.get(format)}`,
      `add ${flags.output} FILE, or use a pipe`,
    );
  }
  return { path, format, isTerminal };
}
