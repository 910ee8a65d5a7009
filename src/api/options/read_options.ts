// The checks of what the readers of files and of rows are told.

import { isStream } from "../../base/cancel.ts";
import { DualmeansError } from "../../base/errors.ts";
import type { ByteSource } from "../../base/types/source.ts";
import {
  isDelimiter,
  type TextOptions,
} from "../../formats/text/text_options.ts";
import { checkChoice, checkReaderOptions, refuse } from "./checks.ts";

export function checkNames(option: string, names: unknown = []): void {
  if (!Array.isArray(names) || names.some((x) => typeof x !== "string")) {
    refuse(option, "a list of names", names);
  }
}

export function checkTextOptions(options: TextOptions): void {
  const { delimiter = ",", header = "none", decimal = "." } = options;
  if (!isDelimiter(delimiter)) {
    refuse(
      "delimiter",
      "one ASCII character other than a digit or a quote",
      delimiter,
    );
  }
  if (header !== "none" && !(Number.isInteger(header) && header >= 1)) {
    refuse("header", 'a row number from 1, or "none"', header);
  }
  checkChoice("decimal", decimal, [".", ","]);
}

export function checkReadOptions(
  options: TextOptions & {
    readonly text?: unknown;
    readonly onWarning?: (message: string) => void;
  },
): void {
  checkReaderOptions(options, ["delimiter", "decimal", "header", "text"]);
  checkTextOptions(options);
  checkNames("text", options.text);
}

function faultOf(source: unknown): string | null {
  if (typeof source === "string") {
    if (source === "") return "The path is empty. Name a file.";
    return /\n./.test(source)
      ? "The source is a file's text, not its path. Pass it as new Blob([text])."
      : null;
  }
  const object = Object(source);
  if (source instanceof Promise) {
    return "The source is a promise. Await it first.";
  }
  if (isStream(object) && object.locked) {
    return "The source's stream is in use. Open a new one.";
  }
  const isKnown =
    [URL, Blob, ArrayBuffer, Uint8Array].some((it) => source instanceof it) ||
    isStream(object) || "bodyUsed" in object || Symbol.asyncIterator in object;
  return isKnown ? null : "The source is not a file. Pass a path, a URL, a " +
    "Response, a Blob, bytes or a stream of bytes.";
}

/** The sources as a list of the caller's own. */
export function checkByteSources(
  given: ByteSource | readonly ByteSource[],
): ByteSource[] {
  const sources = [given].flat();
  const fault = sources.length === 0
    ? "The list of sources is empty. Name at least one file."
    : sources.map(faultOf).find(Boolean);
  if (fault) throw new DualmeansError("INVALID_SOURCE", fault);
  return sources;
}
