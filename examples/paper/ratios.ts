import {
  createPool,
  type FacilityOptions,
  locateFacilities,
} from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";

/** Rows, and all options but δ. */
interface Instance extends FacilityOptions {
  readonly rows: number[][];
}

/** A hair's breadth, to fall on the wanted side of a tie. */
const HAIR = 1e-6;

function randomInstances(count: number): Instance[] {
  const random = seededRandom(1);
  return Array.from({ length: count }, (_, i) => {
    const point = () => Array.from({ length: 1 + i % 4 }, random);
    const rows = Array.from({ length: 8 + i % 23 }, point);
    return {
      rows,
      weights: rows.map(() => i % 3 ? 1 : 100 ** random()),
      price: 0.01 * 100 ** random(),
      candidates: i % 2 ? { multisets: 2 } : rows.slice(0, 8).map(point),
    };
  });
}

/**
 * Candidates at 0 and `apart` open at about time 1, each paid by a row of its
 * own, and share a light row between them. Another light row waits at distance 1
 * beyond the later one. If the two conflict, that row is left (1 + apart)² from
 * a center; if not, the row between them pays both.
 */
function craftedInstance(apart: number): Instance {
  return {
    rows: [[0], [apart], [apart / 2], [apart + 1]],
    weights: [1 + HAIR / 100, 1, HAIR ** 2, HAIR ** 2],
    price: 1,
    candidates: [[0], [apart]],
  };
}

/** The worst ratio of any client, over random instances and over crafted ones. */
export async function worstRatios(
  delta: number,
  count: number,
): Promise<{ rho: number; random: number; crafted: number; holds: boolean }> {
  using pool = createPool({ workers: 0 });
  let rho = NaN, holds = true;
  const worstOf = async (instances: Instance[]) => {
    let worst = 0;
    for (const { rows, ...options } of instances) {
      const found = await locateFacilities(rows, { ...options, delta, pool });
      worst = Math.max(worst, found.worstRatio);
      holds &&= found.holds;
      rho = found.rho;
    }
    return worst;
  };
  const reach = Math.sqrt(Math.min(delta, 4));
  const random = await worstOf(randomInstances(count));
  const crafted = await worstOf(
    [reach - HAIR, reach + HAIR].map(craftedInstance),
  );
  return { rho, random, crafted, holds };
}
