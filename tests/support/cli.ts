// Runs the command line in a process of its own.

import { deepStrictEqual, doesNotMatch, match, strictEqual } from "node:assert";
import { encode } from "./inputs.ts";
import { assertPrintedErrors } from "./wording.ts";

export const CLI = `${import.meta.dirname}/../../cli.ts`;
export const IRIS = `${import.meta.dirname}/../../fixtures/iris.csv`;
export const decode = (bytes: Uint8Array) => new TextDecoder().decode(bytes);

export function spawn(args: string[]) {
  return new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", "--quiet", CLI, ...args],
    stdin: "piped",
    stdout: "piped",
    stderr: "piped",
  }).spawn();
}

export async function run(args: string[], input: string | Uint8Array = "") {
  const child = spawn(args);
  const bytes = typeof input === "string" ? encode(input) : input;
  const [{ code, stdout, stderr }] = await Promise.all([
    child.output(),
    ReadableStream.from([bytes]).pipeTo(child.stdin),
  ]);
  return {
    code,
    bytes: stdout,
    stdout: decode(stdout),
    stderr: decode(stderr),
  };
}

export async function fails(
  code: number,
  message: RegExp,
  args: string[],
  input?: string | Uint8Array,
) {
  const result = await run(args, input);
  match(result.stderr, message);
  assertPrintedErrors(result.stderr);
  doesNotMatch(result.stderr, /^\s+at /m);
  deepStrictEqual([result.code, result.stdout], [code, ""]);
}

/** Expects success, and gives standard output. */
export async function output(args: string[], input?: string | Uint8Array) {
  const { code, stdout, stderr } = await run(args, input);
  strictEqual(code, 0, stderr);
  return stdout;
}
