// Row i is paid Σ w_j · max(0, β_j + u_i − |x_i − x_j|²/2). If none is paid more
// than the price, k centers cost at least Σ w · (β + u) − k · price on these rows.
import type { RowsTerm } from "../base/types/witness.ts";
import {
  type Checker,
  distance,
  roundoff,
  sumDown,
  type Weighted,
} from "./arithmetic.ts";
import { demand } from "./refusal.ts";

export function checkRows({ axes, parts }: RowsTerm): Checker {
  // A row whose weight is split m ways may be used m times.
  const used = new Map<number, { ways: number; uses: number }>();
  for (const { rows, copies, betas, rebates } of parts) {
    demand(
      [copies, betas, rebates].every(({ length }) => length === rows.length),
      "it lacks a dual for each row",
    );
    rows.forEach((row, j) => {
      const { ways, uses } = used.get(row) ?? { ways: copies[j], uses: 0 };
      demand(ways === copies[j] && uses < ways, "it counts a row twice");
      used.set(row, { ways, uses: uses + 1 });
    });
  }
  const kept = new Map<number, Weighted>();
  let seen = 0;
  return {
    add(row) {
      if (used.has(seen)) kept.set(seen, row);
      seen++;
    },
    async finish(k, pause) {
      demand(kept.size === used.size, "it names a row that does not exist");
      const bounds = [];
      for (const { rows, copies, betas, rebates, price } of parts) {
        const error = roundoff(rows.length + axes.length);
        const up = (value: number) => value + error * Math.abs(value);
        const offers = betas.map(up),
          part = rows.map((row, j) => {
            const { x, w } = kept.get(row)!;
            return { x, w: w / copies[j] };
          });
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
