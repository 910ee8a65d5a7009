// Runs contestants in turns, so that a slow spell of the machine falls on all.
import { CACHE } from "../processes.ts";
import { median } from "../report.ts";
import { type Score, score } from "../scores.ts";
import { admitted, type Choices } from "../workloads.ts";
import type { Contestant, Timing } from "./contestants.ts";
import type { Task } from "./sets.ts";

/** The shares of rows that an inverted index scans. */
export const SHARES = [0.01, 0.05];

/** A contestant's medians over the seeds. */
export interface Standing extends Pick<Timing, "refinedOn" | "isRemembered"> {
  readonly name: string;
  readonly cost: number;
  readonly recalls: readonly number[];
  /** Of everything that it ran itself. */
  readonly seconds: number;
  readonly trainSeconds: number;
  /** Its own count of all rows, or else the peers' fastest labelling. */
  readonly labelSeconds: number;
  readonly peakBytes: number;
}

type Outcome = Timing & Score & { readonly name: string };

function playRound(
  { dataset, input, metric }: Task,
  contestants: readonly Contestant[],
  seed: number,
  folder: string,
): Outcome[] {
  const runs = contestants.flatMap(({ name, lloydPasses, run }, i) => {
    const output = `${folder}/${i}.f64`, timing = run(seed, output);
    return timing ? [{ ...timing, name, lloydPasses, output }] : [];
  });
  const neighbors = `${CACHE}/${dataset}-${metric}-neighbors.npy`;
  const index = { neighbors, shares: SHARES };
  const scores = score({ input, metric, answers: runs, index });
  // A full search is the same work for any centers, so peers get its best time.
  const labelSeconds = Math.min(...scores.map((one) => one.labelSeconds));
  return runs.map((run, i) => ({ ...run, ...scores[i], labelSeconds }));
}

function standingOf(outcomes: readonly Outcome[]): Standing {
  const middle = (figure: (outcome: Outcome) => number): number =>
    median(outcomes.map(figure));
  const { name, refinedOn, isRemembered } = outcomes[0];
  return {
    name,
    refinedOn,
    isRemembered,
    cost: middle((one) => one.cost),
    recalls: SHARES.map((_, i) => middle((one) => one.recalls[i])),
    seconds: middle((one) => one.seconds),
    trainSeconds: middle((one) =>
      one.seconds - (one.countSeconds ?? 0) + one.lloydSeconds
    ),
    labelSeconds: middle((one) => one.countSeconds ?? one.labelSeconds),
    peakBytes: middle((one) => one.peakBytes),
  };
}

/** The standing of each contestant that finished, by name. */
export function contest(
  task: Task,
  contestants: readonly Contestant[],
  choices: Choices,
): Map<string, Standing> {
  const chosen = admitted(contestants, choices);
  const outcomes = inScratch((folder) =>
    choices.seeds.flatMap((seed) => playRound(task, chosen, seed, folder))
  );
  return new Map(
    [...Map.groupBy(outcomes, ({ name }) => name)]
      .map(([name, own]) => [name, standingOf(own)]),
  );
}

/** Lends `work` a folder, which is removed afterwards. */
export function inScratch<T>(work: (folder: string) => T): T {
  const folder = Deno.makeTempDirSync({ dir: CACHE, prefix: "scratch-" });
  try {
    return work(folder);
  } finally {
    Deno.removeSync(folder, { recursive: true });
  }
}

/** The baseline's standing in the same event, for a contestant of this checkout. */
export function baselineOf(
  { name }: Standing,
  standings: ReadonlyMap<string, Standing>,
): Standing | undefined {
  if (!name.startsWith("dualmeans")) return undefined;
  return standings.get(name.replace("dualmeans", "baseline"));
}
