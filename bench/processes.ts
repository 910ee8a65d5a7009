// Runs and measures the benchmarks' child processes.
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type { Job } from "./peers/job.ts";

/** A path in the checkout, given from `bench/`. */
export function pathOf(relative: string): string {
  return fileURLToPath(new URL(relative, import.meta.url));
}

/** The git-ignored folder of the peers, the inputs and the results. */
export const CACHE = pathOf("../.cache/bench");
const PYTHON = Deno.env.get("DUALMEANS_PYTHON") ?? `${CACHE}/venv/bin/python`;
const LOCK = `--lock=${pathOf("../dev.lock")}`;

/** Without the settings that hold OpenBLAS to older kernels. */
const ENVIRONMENT = Object.fromEntries(
  Object.entries(Deno.env.toObject())
    .filter(([name]) => !name.startsWith("OPENBLAS_")),
);

/** What a finished process printed and took. */
export interface Finished {
  readonly output: string;
  readonly seconds: number;
  readonly peakBytes: number;
}

/** Runs a command under GNU time. Returns null if it outlasts its limit. */
export function measure(
  command: readonly string[],
  limitSeconds = 0,
): Finished | null {
  const start = performance.now();
  const { status, stdout, stderr, error } = spawnSync(
    "time",
    ["-f", "%M", "timeout", String(limitSeconds), ...command],
    {
      env: ENVIRONMENT,
      encoding: "utf8",
    },
  );
  const seconds = (performance.now() - start) / 1000;
  if (error) {
    throw new Error("GNU time did not start. Install it to measure memory.", {
      cause: error,
    });
  }
  if (status === 124) return null;
  if (status !== 0) throw new Error(`${command.join(" ")} failed:\n${stderr}`);
  const peakBytes = 1024 * Number(stderr.trim().split("\n").at(-1));
  return { output: stdout, seconds, peakBytes };
}

export function denoCommand(script: string, ...args: string[]): string[] {
  return [Deno.execPath(), "run", "-A", LOCK, pathOf(script), ...args];
}

export function pythonCommand(script: string, ...args: string[]): string[] {
  return [PYTHON, pathOf(`peers/${script}`), ...args];
}

/** Installs the peers, apart from the library's own dependencies. */
export function installPeers(): void {
  if (!existsSync(PYTHON)) measure(["python3", "-m", "venv", `${CACHE}/venv`]);
  const requirements = pathOf("peers/requirements.txt");
  measure([PYTHON, "-m", "pip", "install", "-qr", requirements]);
  const scripts = ["peers/ours.ts", "peers/javascript.ts"].map(pathOf);
  measure([Deno.execPath(), "cache", LOCK, ...scripts]);
}

/** Each run's results. Taking turns lets a slow spell of the machine fall on all. */
export function inTurns<T>(length: number, runs: readonly (() => T)[]): T[][] {
  const rounds = Array.from({ length }, () => runs.map((run) => run()));
  return runs.map((_, i) => rounds.map((round) => round[i]));
}

/** Runs one contestant's job, and adds the seconds of each of its fits. */
export function runJob(
  job: Job,
  limitSeconds = 0,
): Finished & { fits: number[] } | null {
  const argument = JSON.stringify(job);
  const command = job.name.startsWith("dualmeans")
    ? denoCommand("peers/ours.ts", argument)
    : ["ml-kmeans", "skmeans"].includes(job.name)
    ? denoCommand("peers/javascript.ts", argument)
    : pythonCommand("native.py", argument);
  const finished = measure(command, limitSeconds);
  if (!finished) return null;
  const lastLine = finished.output.trim().split("\n").at(-1)!;
  return { ...finished, fits: JSON.parse(lastLine) };
}

/** The float64 cost over all rows of each file of centers. */
export function evaluate(input: string, centers: readonly string[]): number[] {
  const command = pythonCommand("evaluate.py", input, ...centers);
  return JSON.parse(measure(command)!.output);
}
