// The ways to run a contestant on wide rows, each in a process of its own.
import { copyFileSync, existsSync } from "node:fs";
import type { Effort, Model, RefinedOn } from "../../mod.ts";
import { saveCenters } from "../peers/job.ts";
import type { WideJob } from "../peers/ours_wide.ts";
import { CACHE, denoCommand, measure, pathOf, runJob } from "../processes.ts";
import type { Choices } from "../workloads.ts";
import type { Task } from "./sets.ts";

export interface Timing {
  /** Of the call, without the start of its process. */
  readonly seconds: number;
  /** The part of `seconds` that went on labelling all rows, if it labels them. */
  readonly countSeconds?: number;
  readonly peakBytes: number;
  readonly refinedOn?: RefinedOn;
  /** Whether it was measured by an earlier run of the suite. */
  readonly isRemembered?: boolean;
}

export interface Contestant {
  readonly name: string;
  readonly lloydPasses?: number;
  /** Writes centers to `output`. Returns null if it is left out or stopped. */
  run(seed: number, output: string): Timing | null;
}

export interface Checkout {
  readonly name: string;
  readonly path: string;
}

export function checkoutsOf({ baseline }: Choices): Checkout[] {
  const own = { name: "dualmeans", path: pathOf("..") };
  return baseline ? [own, { name: "baseline", path: baseline }] : [own];
}

/** A call of the library, on rows that are already in memory. */
export function library(
  name: string,
  { path: checkout }: Checkout,
  { input, k, metric }: Task,
  { effort, ...route }:
    & Pick<WideJob, "sample" | "summaries">
    & { effort?: Effort } = {},
): Contestant {
  return {
    name,
    run(seed, output): Timing {
      const options = { k, metric, seed, effort };
      const job: WideJob = { checkout, input, output, options, ...route };
      const command = denoCommand("peers/ours_wide.ts", JSON.stringify(job));
      const { output: timing, peakBytes } = measure(command)!;
      return { ...JSON.parse(timing), peakBytes };
    },
  };
}

/**
 * Runs `cli.ts fit`, and saves its centers. If `feeder` is a command, its output
 * is piped in. The peak is that of the largest process.
 */
export function fitByCommand(
  { path }: Checkout,
  args: readonly string[],
  output: string,
  feeder?: readonly string[],
): Timing {
  const saved = `${output}.json`;
  const fit = denoCommand(`${path}/cli.ts`, "fit", ...args, "--output", saved);
  const pipe = 'set -o pipefail; "${@:1:$0}" | "${@:$0+1}"';
  const { peakBytes } = measure(
    feeder ? ["bash", "-c", pipe, `${feeder.length}`, ...feeder, ...fit] : fit,
  )!;
  const model: Model = JSON.parse(Deno.readTextFileSync(saved));
  Deno.removeSync(saved);
  saveCenters(output, model.centers);
  const { seconds, refinedOn } = model;
  return { seconds: seconds.total, refinedOn, peakBytes };
}

/** A peer of peers/native.py, which is stopped after `limit` seconds. */
export function peer(
  name: string,
  { input, k, metric }: Task,
  limit = 0,
): Contestant {
  return {
    name,
    run(seed, output): Timing | null {
      const job = { name, input, k, metric, seeds: [seed], output };
      const run = runJob(job, limit);
      if (!run) console.error(`Stopped ${name} after ${limit} s`);
      return run && { seconds: run.fits[0], peakBytes: run.peakBytes };
    },
  };
}

/**
 * A peer that is too slow to run every day. It runs with the first seed alone,
 * and only if `expectedSeconds` is within the limit. Costs do not drift, so its
 * answer then serves every later run.
 */
export function slowPeer(
  name: string,
  task: Task,
  expectedSeconds: number,
  { limit, seeds }: Choices,
): Contestant {
  const folder = `${CACHE}/remembered`;
  const stem = `${folder}/${name}-${task.dataset}-${task.k}-${task.metric}`;
  return {
    name,
    run(seed, output): Timing | null {
      if (seed !== seeds[0]) return null;
      if (existsSync(`${stem}.json`)) {
        copyFileSync(`${stem}.f64`, output);
        const timing = JSON.parse(Deno.readTextFileSync(`${stem}.json`));
        return { ...timing, isRemembered: true };
      }
      if (expectedSeconds > limit) {
        const needed = expectedSeconds.toFixed(0);
        console.error(`Left out ${name}: it needs a --limit above ${needed}`);
        return null;
      }
      const timing = peer(name, task, 2 * limit).run(seed, output);
      if (!timing) return null;
      Deno.mkdirSync(folder, { recursive: true });
      copyFileSync(output, `${stem}.f64`);
      Deno.writeTextFileSync(`${stem}.json`, JSON.stringify(timing));
      return timing;
    },
  };
}
