// Flags that several commands share, and the parsers of their values.

import {
  type Command,
  InvalidArgumentError,
  Option,
} from "../deps/commander.ts";
import type { HeaderOption } from "../input/text/find_header.ts";
import { OUTPUT_FORMATS } from "./destination.ts";
import { STANDARD } from "./open_input.ts";

const DELIMITER_NAMES = new Map([["tab", "\t"], ["\\t", "\t"], ["space", " "]]);
const NAME = /\s*(?:"((?:[^"]|"")*)"\s*|([^,]*))(?:,|$)/y;

/** Reads a whole number. Its range is checked with the library's options. */
export function parseInteger(text: string): number {
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}

/** Adds comma-separated names, in double quotes where they hold a comma. */
export function parseNames(text: string, before: string[] = []): string[] {
  const names = [...before];
  NAME.lastIndex = 0;
  do {
    const [, quoted, bare] = NAME.exec(text)!;
    const name = quoted?.replaceAll('""', '"') ?? bare.trim();
    if (!name) throw new InvalidArgumentError("Give names, such as a,b.");
    names.push(name);
  } while (NAME.lastIndex < text.length);
  return names;
}

function parseDelimiter(text: string): string {
  const delimiter = DELIMITER_NAMES.get(text) ?? text;
  const isUsable = delimiter.length === 1 && delimiter < "\x7f" &&
    !/["\r\n\d]/.test(delimiter);
  if (isUsable) return delimiter;
  throw new InvalidArgumentError(
    "Give tab, space, or one ASCII character other than a digit or a quote.",
  );
}

function parseHeader(text: string): HeaderOption {
  if (text === "none") return text;
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a line number from 1, or none.");
}

function parseInput(path: string, before: string[] = []): string[] {
  if (path === STANDARD && before.includes(path)) {
    throw new InvalidArgumentError("Standard input can be read only once.");
  }
  return [...before, path];
}

/** Adds the inputs, and the flags that make up `TextOptions`. */
export function addInputFlags(command: Command): void {
  command
    .argument(
      "<input...>",
      "Arrow, Parquet, CSV or JSON Lines files, plain or gzipped; " +
        "- is standard input",
      parseInput,
    )
    .optionsGroup("Text input (detected unless given):")
    .option(
      "--delimiter <char>",
      "such as , or ; or tab or space",
      parseDelimiter,
    )
    .addOption(
      new Option("--decimal <mark>", "decimal mark").choices([".", ","]),
    )
    .option(
      "--header <line>",
      "line of the column names, or none",
      parseHeader,
    );
}

/** Adds the flags that make up `OutputFlags`. */
export function addOutputFlags(command: Command): void {
  command
    .optionsGroup("Output:")
    .option("--output <file>", "write here instead of to standard output")
    .addOption(
      new Option(
        "--format <format>",
        "by default that of the file's name, a table on a terminal, else csv",
      ).choices(OUTPUT_FORMATS),
    );
}
