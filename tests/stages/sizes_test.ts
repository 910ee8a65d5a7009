import { ok, strictEqual } from "node:assert";
import loadHighs from "npm:highs@1.15.4";
import { label } from "../../mod.ts";
import { seededRandom } from "../../src/base/random.ts";
import { Heap } from "../../src/compute/memory/heap.ts";
import { copyPoints } from "../../src/compute/points/points.ts";
import { Team } from "../../src/compute/threads/team.ts";
import { Transport } from "../../src/stages/sizes/transport.ts";
import { blobs, distance, near, QUIET } from "../support/points.ts";

const highs = await loadHighs();

/** The optimum of the transportation problem, with every pair allowed. */
function solveLp(rows, centers, { least, most }, weights?) {
  const x = (i, c) => `x${i}_${c}`;
  const load = (c) => rows.map((_, i) => x(i, c)).join(" + ");
  const { Status, ObjectiveValue } = highs.solve([
    "Minimize",
    rows.flatMap((row, i) =>
      centers.map((center, c) => `${distance(row, center)} ${x(i, c)}`)
    ).join("\n + "),
    "Subject To",
    ...rows.map((_, i) =>
      `${centers.map((_, c) => x(i, c)).join(" + ")} = ${weights?.[i] ?? 1}`
    ),
    ...centers.flatMap((_, c) => [
      `${load(c)} >= ${least}`,
      `${load(c)} <= ${most}`,
    ]),
    "End",
  ].join("\n"));
  strictEqual(Status, "Optimal");
  return ObjectiveValue;
}

Deno.test("for any centers, the shares cost what a linear program finds", () => {
  const random = seededRandom(3), team = new Team(new Heap());
  const cases = [
    { count: 120, dims: 2, k: 12, least: 10, most: 10 },
    { count: 125, dims: 2, k: 20, least: 6, most: 7 },
    { count: 100, dims: 5, k: 9, least: 8, most: 100 },
    { count: 100, dims: 3, k: 15, least: 0, most: 8 },
    // Enough to be searched by an index.
    { count: 90, dims: 70, k: 18, least: 4, most: 6 },
    { count: 100, dims: 2, k: 14, least: 7, most: 8, isRounded: true },
    { count: 100, dims: 2, k: 10, least: 9, most: 11, isWeighted: true },
  ];
  for (const { count, dims, k, isRounded, isWeighted, ...limits } of cases) {
    using scope = team.scope();
    const rows = blobs({ rows: count, dims, groups: 3, seed: k })
      .map((row) => isRounded ? row.map((x) => Math.round(x / 4)) : row);
    // Crowded into one corner, so that most rows go past their nearest few.
    const centers = rows.toSorted((a, b) => a[0] - b[0]).slice(0, k);
    const weights = isWeighted
      ? Float64Array.from(rows, () => 0.5 + random())
      : undefined;
    const transport = new Transport(
      team,
      scope,
      copyPoints(scope, Float64Array.from(rows.flat()), dims, weights),
      copyPoints(scope, Float64Array.from(centers.flat()), dims),
      limits,
    );
    transport.relist();
    transport.solveFully();
    const best = solveLp(rows, centers, limits, weights);
    near(transport.sumOffsets().cost, best, 1e-7);
    ok(isWeighted || transport.flows.every(Number.isInteger));
  }
});

Deno.test("a fit's labels are the best that its centers allow", async () => {
  const rows = blobs({ rows: 150, dims: 2, groups: 4, spread: 3 });
  for (const [least, most] of [[15, 15], [12, 18]]) {
    const { model, clusters } = await label(rows, {
      ...QUIET,
      k: 10,
      minSize: least,
      maxSize: most,
    });
    const cost = rows.reduce(
      (sum, row, i) => sum + distance(row, model.centers[clusters[i]]),
      0,
    );
    near(cost, solveLp(rows, model.centers, { least, most }), 1e-7);
  }
});
