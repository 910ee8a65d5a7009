// Fits with dualmeans. A first fit pays for starting its workers.
import { createPool, type Effort, fit } from "../../mod.ts";
import { serve } from "./job.ts";

using pool = createPool();
await serve(({ name, k }, table) => async (seed) => {
  const effort = (name.split(" ")[1] ?? "default") as Effort;
  return (await fit(table, { k, seed, effort, pool })).centers;
});
