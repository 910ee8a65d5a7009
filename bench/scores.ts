// One judge of every contestant's centers on wide rows: peers/score.py.
import type { Metric } from "../mod.ts";
import { measure, pythonCommand } from "./processes.ts";

/** A file of centers, as raw float64. */
export interface Answer {
  readonly output: string;
  /** Lloyd passes over all rows to make before scoring. */
  readonly lloydPasses?: number;
}

export interface ScoreRequest {
  /** An Arrow stream with one vector column. */
  readonly input: string;
  readonly metric: Metric;
  readonly answers: readonly Answer[];
  /** Asks for recalls at these shares of rows scanned. `neighbors` is their cache. */
  readonly index?: { neighbors: string; shares: readonly number[] };
}

export interface Score {
  /** Over all rows: the search is in float32, the distances and sums in float64. */
  readonly cost: number;
  /** To label all rows exactly, by the fastest means that the peers have. */
  readonly labelSeconds: number;
  readonly lloydSeconds: number;
  /** Recall@10 of an inverted index on the centers, for each share. */
  readonly recalls: readonly number[];
}

export function score(request: ScoreRequest): Score[] {
  const command = pythonCommand("score.py", JSON.stringify(request));
  return JSON.parse(measure(command)!.output);
}
