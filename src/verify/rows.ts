// Row i is paid Σ w_j · max(0, β_j + u_i − |x_i − x_j|²/2). If none is paid more
// than the price, k centers cost at least Σ w · (β + u) − k · price on these rows.
import type { RowsTerm } from "../certify/witness.ts";
import {
  type Checker,
  distance,
  roundoff,
  sumDown,
  type Weighted,
} from "./arithmetic.ts";
import { demand } from "./refusal.ts";

export function checkRows({ axes, parts }: RowsTerm): Checker {
  const used = new Set(parts.flatMap(({ rows }) => rows));
  const listed = parts.reduce((sum, { rows }) => sum + rows.length, 0);
  demand(used.size === listed, "it counts a row twice");
  const kept = new Map<number, Weighted>();
  let seen = 0;
  return {
    add(row) {
      if (used.has(seen)) kept.set(seen, row);
      seen++;
    },
    async finish(k, pause) {
      demand(kept.size === listed, "it names a row that does not exist");
      const bounds = [];
      for (const { rows, betas, rebates, price } of parts) {
        demand(
          betas.length === rows.length && rebates.length === rows.length,
          "it lacks a dual for each row",
        );
        const error = roundoff(rows.length + axes.length);
        const up = (value: number) => value + error * Math.abs(value);
        const part = rows.map((row) => kept.get(row)!), offers = betas.map(up);
        for (const [i, center] of part.entries()) {
          const rebate = up(rebates[i]);
          let paid = 0;
          for (let j = 0; j < part.length; j++) {
            const half = distance(part[j].x, center.x) / 2;
            paid += part[j].w * Math.max(0, offers[j] + rebate - half);
          }
          demand(up(paid) <= price, "its duals pay a row more than its price");
          await pause(part.length * axes.length);
        }
        const duals = part.flatMap((
          { w },
          j,
        ) => [w * betas[j], w * rebates[j]]);
        bounds.push(sumDown([...duals, -k * price], 2 * error));
      }
      return sumDown(bounds, roundoff(bounds.length));
    },
  };
}
