import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { MAX_PAGES } from "../../../src/compute/memory/heap.ts";
import { describe, type Description, type Program } from "./describe.ts";
import asc from "npm:assemblyscript@0.28.20/asc";

/** A compiled entry file, and what TypeScript must know to call it. */
export interface Build extends Description {
  readonly bytes: Uint8Array;
}

/** Compiles `entry`, a path below `root`, with or without relaxed SIMD. */
export async function compile(
  root: string,
  entry: string,
  relaxed: boolean,
): Promise<Build> {
  let bytes: Uint8Array | undefined;
  let program: Program | undefined;
  const observer = {
    afterInitialize(initialized: Program): void {
      program = initialized;
    },
  };
  const { error, stderr } = await asc.main([
    entry,
    ...["--baseDir", root, "--outFile", "kernels.wasm"],
    ...["-O3", "--noAssert", "--runtime", "stub", "--use", "abort="],
    ...["--enable", relaxed ? "threads,simd,relaxed-simd" : "threads,simd"],
    ...["--importMemory", "--sharedMemory", "--noExportMemory"],
    // Classes are exported for their layouts, which is what this warns of.
    ...["--disableWarning", "235"],
    // Deno checks bounds in code, and twice per access if memory could be empty.
    ...["--initialMemory", "1", "--maximumMemory", String(MAX_PAGES)],
    // Keeps function names, for a profiler.
    ...(Deno.env.get("KERNEL_NAMES") ? ["--debug"] : []),
  ], {
    transforms: [observer as never],
    readFile(name: string, baseDir: string): string | null {
      const path = resolve(baseDir, name);
      if (!existsSync(path)) return null;
      // Deno's tools want the extension in an import; the compiler adds its own.
      return Deno.readTextFileSync(path).replaceAll('.as.ts";', '.as";');
    },
    writeFile(_name: string, contents: Uint8Array | string): void {
      if (typeof contents !== "string") bytes = contents;
    },
  });
  if (error || !bytes || !program) throw new Error(stderr.toString());
  return { bytes, ...describe(program, entry) };
}
