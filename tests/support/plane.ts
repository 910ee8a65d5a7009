import { seededNormal } from "../../bench/generate.ts";
import { seededRandom } from "../../src/base/random.ts";

/** A few hundred rows in the plane: uneven groups, and up to five far rows. */
export function unevenSet(seed) {
  const random = seededRandom(seed), normal = seededNormal(seed + 1e6);
  const groups = Array.from({ length: 1 + seed % 7 }, () => ({
    mean: [3 * normal(), 3 * normal()],
    spread: 0.3 + 2 * random(),
  }));
  const rows = Array.from({ length: 100 + 300 * random() }, () => {
    const { mean, spread } = groups[Math.floor(groups.length * random() ** 2)];
    return mean.map((value) => value + spread * normal());
  });
  const reach = 5 + 20 * random();
  for (let far = seed % 6; far > 0; far--) {
    rows.push([reach * normal(), reach * normal()]);
  }
  return rows;
}

/**
 * The least cost of two clusters, for rows of which no three are in line. A line
 * is turned around each row, and that row is tried on both of its sides.
 */
export function bestSplit(rows) {
  const count = rows.length;
  const [meanX, meanY] = [0, 1].map((d) =>
    rows.reduce((sum, row) => sum + row[d], 0) / count
  );
  const points = rows.map(([x, y]) => ({ x: x - meanX, y: y - meanY }));
  const gainOf = (x, y, size) =>
    size % count ? (x * x + y * y) * count / size / (count - size) : 0;
  let most = 0;
  for (const pivot of points) {
    let x = 0, y = 0, size = 0;
    const turns = points.filter((it) => it !== pivot).map((it) => ({
      it,
      slope: (it.y - pivot.y) / (it.x - pivot.x),
      sign: it.x < pivot.x ? -1 : 1,
    })).sort((a, b) => a.slope - b.slope);
    const move = (it, sign) => {
      x += sign * it.x;
      y += sign * it.y;
      size += sign;
    };
    for (const { it, sign } of turns) if (sign < 0) move(it, 1);
    for (const { it, sign } of turns) {
      move(it, sign);
      const withPivot = gainOf(x + pivot.x, y + pivot.y, size + 1);
      most = Math.max(most, gainOf(x, y, size), withPivot);
    }
  }
  return points.reduce((sum, { x, y }) => sum + x * x + y * y, 0) - most;
}
