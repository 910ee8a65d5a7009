import type { Team } from "./team.ts";

/** Work that a thread can lead. Its arguments and its result are plain data. */
export type Task<Args extends unknown[], Result> = (
  team: Team,
  ...args: Args
) => Result;

/** Every task there is, under the name by which threads know it. */
export type TaskTable = Readonly<Record<string, Task<never, unknown>>>;
