// Where output goes, and in which format.

import { STANDARD } from "./open_input.ts";
import { formatOfName, type OutputFormat } from "./output_formats.ts";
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

/**
 * Something that is equal for two paths to the same plain file, even one that
 * does not exist yet. Null for a device or a pipe.
 */
function identify(path: string): string | null {
  try {
    const { isFile, dev, ino } = Deno.statSync(path);
    if (!isFile) return null;
    return ino ? `${dev}:${ino}` : Deno.realPathSync(path);
  } catch {
    const [, folder, name] = /^(.*?)([^\\/]*)$/s.exec(path)!;
    try {
      return `${Deno.realPathSync(folder || ".")}/${name}`;
    } catch {
      // Opening the path reports why it cannot be used.
      return null;
    }
  }
}

function isSameFile(path: string, other: string | null | undefined): boolean {
  if (other == null) return false;
  const target = identify(path);
  return target !== null &&
    target === identify(other === STANDARD ? "/dev/stdin" : other);
}

function checkNotInput(path: string, inputs: readonly (string | undefined)[]) {
  if (!inputs.some((input) => isSameFile(path, input))) return;
  refuseUsage(`${path} is an input and would be lost`, "name another output");
}

/** Refuses further output files, by flag, that would replace something. */
export function checkOutputs(
  outputs: Readonly<Record<string, string | undefined>>,
  destination: Destination,
  inputs: readonly (string | undefined)[],
): void {
  const taken = [destination.path];
  for (const [flag, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    if (path === "" || path === STANDARD) {
      refuseUsage(`--${flag} names no file`, "name one");
    }
    checkNotInput(path, inputs);
    if (taken.some((other) => isSameFile(path, other))) {
      refuseUsage(`${path} is named for two outputs`, "give each its own file");
    }
    taken.push(path);
  }
}

/** Whether Arrow goes out as an IPC stream, as opposed to an IPC file. */
export function isArrowStream({ path }: Pick<Destination, "path">): boolean {
  return path === null || /\.arrows$/i.test(path);
}

/** Settles the destination, and refuses one that would do harm. */
export function chooseDestination(
  { output, format }: OutputFlags,
  inputs: readonly string[],
): Destination {
  if (output === "") refuseUsage("--output is empty", "name a file");
  if (output !== undefined && output !== STANDARD && output !== "/dev/stdout") {
    checkNotInput(output, inputs);
    format ??= formatOfName(output);
    return { path: output, format, isTerminal: false };
  }
  const isTerminal = Deno.stdout.isTerminal();
  if (isTerminal && format === "arrow") {
    refuseUsage(
      "a terminal cannot show Arrow",
      "add --output FILE, or use a pipe",
    );
  }
  const usual = isTerminal ? "table" : "csv";
  return { path: null, format: format ?? usual, isTerminal };
}
