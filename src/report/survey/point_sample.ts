import { hash } from "../../base/random.ts";
import type { Sample } from "../../base/types/chunk.ts";
import type { Model } from "../../base/types/model.ts";
import { planSampleRows } from "../../run/plan.ts";
import { Lottery } from "../../run/row_sample.ts";
import type { Settings } from "../../run/settings.ts";

interface DrawnPoint {
  /** In the model's space. */
  readonly point: ArrayLike<number>;
  readonly weight: number;
  /** Left out if it follows from the model. */
  readonly label?: number;
}

/** Draws the points that a fit with the model's seed draws for its own report. */
export class PointSample {
  readonly #lottery: Lottery;
  readonly #kept: DrawnPoint[] = [];

  constructor({ centers, kScores, seed }: Model) {
    const k = Math.max(centers.length, ...kScores?.map(({ k }) => k) ?? []);
    this.#lottery = new Lottery(
      planSampleRows({ k } as Settings),
      hash(seed, 4),
    );
  }

  get isEmpty(): boolean {
    return this.#kept.length === 0;
  }

  /** Asks for those of the next `count` points that are drawn. */
  offer(count: number, copyOf: (position: number) => DrawnPoint): void {
    this.#lottery.draw(count, (at, slot) => this.#kept[slot] = copyOf(at));
  }

  finish(): Sample {
    const kept = this.#kept, dims = kept[0].point.length;
    const values = new Float64Array(kept.length * dims);
    kept.forEach(({ point }, i) => values.set(point, i * dims));
    return {
      values,
      weights: Float64Array.from(kept, ({ weight }) => weight),
      labels: kept[0].label === undefined
        ? undefined
        : Int32Array.from(kept, ({ label }) => label!),
    };
  }
}
