// Refuses outputs that would replace an input or each other, or become an input.
// An output is a path, or null for standard output.

import { basename } from "node:path";
import { isHidden } from "../formats/hive/side_files.ts";
import {
  descriptorOf,
  folderOf,
  identify,
  identifyStream,
  STANDARD,
} from "../io/file_identity.ts";
import type { Listing } from "../io/list_inputs.ts";
import { refuseUsage } from "./usage.ts";

export type Output = string | null;

function identifyOutput(output: Output): string | null {
  return output === null ? identifyStream(1) : identify(output);
}

/** Whether it is added to, as opposed to replaced. */
function isAppended(output: Output): boolean {
  return output === null || descriptorOf(output) !== null;
}

function nameOf(output: Output): string {
  return output ?? "the file that standard output goes to";
}

export function checkNotInput(
  output: Output,
  inputs: readonly (string | undefined)[],
): void {
  const target = identifyOutput(output);
  if (target === null) return;
  if (!inputs.some((input) => input && identify(input) === target)) return;
  refuseUsage(
    `The output would overwrite an input, ${nameOf(output)}`,
    "Name another output",
  );
}

function refuseTwice(output: Output): never {
  refuseUsage(
    `Two outputs would be written to ${nameOf(output)}`,
    "Give each its own file",
  );
}

function collide(output: Output, other: Output): boolean {
  const target = identifyOutput(output);
  return target !== null && target === identifyOutput(other) &&
    !(isAppended(output) && isAppended(other));
}

/** Refuses further output files, by flag, that would replace something. */
export function checkOutputs(
  outputs: Readonly<Record<string, string | undefined>>,
  first: Output,
  inputs: readonly (string | undefined)[],
): void {
  const taken = [first];
  for (const [flag, path] of Object.entries(outputs)) {
    if (path === undefined) continue;
    if (path === "" || path === STANDARD) {
      refuseUsage(`--${flag} names no file`, "Give it the path to write to");
    }
    checkNotInput(path, inputs);
    if (taken.some((other) => collide(path, other))) refuseTwice(path);
    taken.push(path);
  }
}

/** Refuses an output that would replace another, or mix with it in a stream. */
export function checkApart(
  output: Output,
  others: readonly (Output | undefined)[],
): void {
  const streamOf = (it: Output) => it === null ? 1 : descriptorOf(it)?.number;
  const stream = streamOf(output), target = identifyOutput(output);
  for (const other of others) {
    if (other === undefined) continue;
    if (stream === 1 && streamOf(other) === 1) {
      refuseUsage(
        "two outputs would mix on standard output",
        "send one of them to a file, such as the model with --output",
      );
    }
    const isSame = (stream != null && stream === streamOf(other)) ||
      (target !== null && target === identifyOutput(other));
    if (isSame) refuseTwice(output);
  }
}

/** Refuses outputs that this run or the next would find in an input folder. */
export function checkOutsideFolders(
  outputs: readonly (Output | undefined)[],
  { folders, found }: Listing,
): void {
  for (const output of outputs) {
    if (output === undefined) continue;
    const wouldBeFound = output !== null && !isHidden(basename(output)) &&
      folders.has(folderOf(output) ?? "");
    if (wouldBeFound || found.has(identifyOutput(output) ?? "")) {
      refuseUsage(
        `An output, ${nameOf(output)}, lies in an input folder, whose ` +
          "files are all read as inputs",
        "Write it outside that folder",
      );
    }
  }
}
