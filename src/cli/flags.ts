// Flags that several commands share, and the parsers of their values.

import {
  type Command,
  InvalidArgumentError,
  Option,
} from "../base/deps/commander.ts";
import { MAX_K } from "../base/limits.ts";
import { METRICS, MISSING_ACTIONS } from "../features/space.ts";
import type { HeaderOption } from "../formats/text/find_header.ts";
import { isPlainNumber } from "../formats/text/number_text.ts";
import { isDelimiter } from "../formats/text/text_options.ts";
import { STANDARD } from "../io/file_identity.ts";
import { OUTPUT_FORMATS } from "./output_formats.ts";

const DELIMITER_NAMES = new Map([["tab", "\t"], ["\\t", "\t"], ["space", " "]]);
const K_RANGE = /^(\d+)(?:(?:\.\.|-)(\d+))?$/;
const NAME = /\s*(?:"((?:[^"]|"")*)"\s*|([^,]*))(?:,|$)/y;

/** Reads a whole number. Its range is checked with the library's options. */
export function parseInteger(text: string): number {
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  throw new InvalidArgumentError("Give a whole number.");
}

/** Reads a number such as `2.5` or `1e6`. */
export function parseNumber(text: string): number {
  if (isPlainNumber(text)) return Number(text);
  throw new InvalidArgumentError("Give a number, such as 2.5 or 1e6.");
}

/** Reads one k, or several to choose from: `2..30`, `2-30` or `4,8,16..20`. */
export function parseKs(text: string): number | number[] {
  if (/^[+-]?\d+$/.test(text)) return Number(text);
  return text.split(",").flatMap((part) => {
    const [, from, to = from] = K_RANGE.exec(part.trim()) ?? [];
    const length = Number(to) - Number(from) + 1;
    if (length > 0 && length <= MAX_K) {
      return Array.from({ length }, (_, i) => Number(from) + i);
    }
    throw new InvalidArgumentError(
      "Give a whole number, a rising range such as 2..30, or a list such as " +
        `4,8,16, up to ${MAX_K}.`,
    );
  });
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
  if (isDelimiter(delimiter)) return delimiter;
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
  // In place, as a shell may give tens of thousands of paths.
  before.push(path);
  return before;
}

/** `--missing`, with a description of its default. */
export function missingFlag(usual: string): Option {
  return new Option(
    "--missing <action>",
    `on a missing or infinite feature; ${usual}`,
  ).choices(MISSING_ACTIONS);
}

export function workersFlag(): Option {
  return new Option(
    "--workers <n>",
    "worker threads, or 0 for none (default: one per core)",
  ).argParser(parseInteger);
}

/** Adds the flags of `CommonOptions`, under the library's names. */
export function addRowFlags(command: Command): void {
  command
    .option(
      "--columns <a,b>",
      "features, also nested ones such as pos.x (default: the numeric columns)",
      parseNames,
    )
    .option(
      "--categorical <a,b>",
      "text, boolean or integer columns to add as features",
      parseNames,
    )
    .option("--weight <column>", "column of row weights")
    .addOption(
      missingFlag("error by default; mean fills it with its column's mean"),
    )
    .option(
      "--standardize",
      "give numeric features variance 1, for mixed units",
    )
    .addOption(
      new Option(
        "--metric <name>",
        "cosine compares directions only; geo takes latitude and longitude",
      )
        .choices(METRICS),
    )
    .option(
      "--seed <n>",
      "seed of all random choices (default: 0)",
      parseInteger,
    )
    .addOption(
      new Option("--effort <level>", "work to spend on a lower cost")
        .choices(["fast", "default", "best"]),
    )
    .option(
      "--memory <size>",
      "room for rows, such as 512M; at most 2.5G is used (default: 1G)",
    )
    .addOption(workersFlag());
}

/** Adds the inputs, and the flags that make up `TextOptions`. */
export function addInputFlags(command: Command): void {
  command
    .argument(
      "<input...>",
      "files, folders, URLs, or - for standard input: Arrow, Parquet, CSV, JSON, " +
        "GeoJSON, .xlsx, .npy, .fvecs, word vectors or libsvm, plain or " +
        "packed with gzip or zstd",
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
    .option("-o, --output <file>", "write here instead of to standard output")
    .addOption(
      new Option(
        "--format <format>",
        "by default that of the file's name, a table on a terminal, else csv",
      ).choices(OUTPUT_FORMATS),
    );
}
