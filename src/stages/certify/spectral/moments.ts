import { Band } from "../../../compute/kernels/certify.generated.ts";
import { Points } from "../../../compute/kernels/core.generated.ts";
import type { PointFields } from "../../../compute/points/points.ts";
import { runLoops } from "../common/loops.ts";
import { range } from "../common/problem.ts";
import type { Workshop } from "../common/workshop.ts";

const MOST_BAND_DIMS = 1_024;
/** Limits dims · band², which the eigenvalues' work follows. */
const MOST_CUBE = 2 ** 31;
const PANEL_ROWS = 128;

/** The scatter matrix of some axes, in the space that costs are measured in. */
export interface Scatter {
  readonly axes: readonly number[];
  readonly mean: readonly number[];
  /** Row-major and symmetric. */
  readonly matrix: Float64Array;
  /** The trace before centering, which the rounding error is a share of. */
  readonly magnitude: number;
  readonly weight: number;
}

/** Sums second moments as the rows go by. Very wide rows are cut into bands. */
export class Moments {
  readonly #shop: Workshop;
  readonly #bands: Band[];
  #added: Promise<void> = Promise.resolve();

  /** Moments are taken about `origin`, which should be near the mean. */
  constructor(shop: Workshop, origin: Float64Array) {
    const scope = shop.crew.local.scope(), { length } = origin;
    const most = Math.min(MOST_BAND_DIMS, Math.sqrt(MOST_CUBE / length));
    const count = Math.ceil(length / most);
    this.#shop = shop;
    this.#bands = range(count).map((band) => {
      const firstAxis = Math.floor(band * length / count);
      const end = Math.floor((band + 1) * length / count);
      const dims = end - firstAxis, width = 4 * Math.ceil((dims + 1) / 4);
      return scope.struct(Band, {
        firstAxis,
        dims,
        origin: scope.copyOf(origin.subarray(firstAxis, end)),
        sums: scope.f64(width * width, 0),
        width,
        panel: scope.f64(width * PANEL_ROWS, 0),
        height: PANEL_ROWS,
      });
    });
  }

  /** Borrows a block until the result settles. Blocks are added in their order. */
  add(block: PointFields): Promise<void> {
    const shop = this.#shop, count = Math.ceil(block.count / PANEL_ROWS);
    return this.#added = this.#added.then(() =>
      shop.crew.within(async (scope) => {
        const rows = scope.struct(Points, block).address;
        await Promise.all(this.#bands.map(({ address, width }) => {
          const size = { count, cost: PANEL_ROWS * width * (2 + width / 12) };
          const calls = [[address, rows]];
          return shop.crew.solo(runLoops, "addMoments", size, calls, null);
        }));
      })
    );
  }

  /** One scatter matrix per band, without the axes that are left out. */
  scatters(
    scales: readonly number[] | null,
    leftOut: readonly number[],
  ): Scatter[] {
    const { heap } = this.#shop;
    return this.#bands.map((band) => {
      const { firstAxis, dims, width } = band;
      const sums = heap.f64(band.sums, width * width);
      const origin = heap.f64(band.origin, dims);
      const sumOf = (i: number, j: number) =>
        sums[Math.max(i, j) * width + Math.min(i, j)];
      const scale = (i: number) => scales?.[firstAxis + i] ?? 1;
      const used = range(dims).filter((i) => !leftOut.includes(firstAxis + i));
      const weight = sumOf(dims, dims), size = used.length;
      const shift = (i: number) => sumOf(dims, i) / weight;
      const matrix = new Float64Array(size * size).map((_, at) => {
        const i = used[Math.floor(at / size)], j = used[at % size];
        return (sumOf(i, j) - shift(i) * shift(j) * weight) * scale(i) *
          scale(j);
      });
      return {
        axes: used.map((i) => firstAxis + i),
        mean: used.map((i) => (origin[i] + shift(i)) * scale(i)),
        matrix,
        magnitude: used.reduce(
          (all, i) => all + sumOf(i, i) * scale(i) ** 2,
          0,
        ),
        weight,
      };
    });
  }
}
