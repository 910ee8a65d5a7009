import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { Heap } from "../../src/compute/memory/heap.ts";
import { Nearest } from "../../src/compute/nearest/nearest.ts";
import { Team } from "../../src/compute/threads/team.ts";
import { membersOf } from "../../src/stages/refine/clustering.ts";
import { vicinitySize } from "../../src/stages/refine/vicinity.ts";
import { blobs, nearest, pointsOf } from "../support/points.ts";

/** The rows, each labelled with its nearest center by the method that suits. */
function labelled(rows, means) {
  const team = new Team(new Heap()), scope = team.scope();
  const points = pointsOf(scope, rows), centers = pointsOf(scope, means);
  const search = new Nearest(team, scope, centers, points);
  const labels = scope.i32(rows.length);
  search.closest(points, labels, scope.f64(rows.length));
  return { team, scope, search, clustering: { points, labels, centers } };
}

const plane = blobs({ rows: 400, dims: 2, groups: 20 });
const HARD_SCALES = {
  "rows far outside the centers": [
    "floats",
    plane.map((row, i) => i > 384 ? row.map((x) => x * 1e4 ** (i - 384)) : row),
    plane.slice(0, 20),
  ],
  "rows a hair off the middle of two centers": [
    "floats",
    plane.map((_, i) => [(i - 200) * 1e-12, i / 100]),
    [[-1, 0], [1, 0], [0, 90]],
  ],
  "centers that float32 cannot tell apart": [
    "dense",
    plane,
    [...plane.slice(0, 20), [1e12, 1e12]],
  ],
};

for (const [name, [method, rows, means]] of Object.entries(HARD_SCALES)) {
  Deno.test(`the nearest center is exact for ${name}`, () => {
    const { team, search, clustering } = labelled(rows, means);
    strictEqual(search.method, method);
    deepStrictEqual(
      [...team.heap.i32(clustering.labels, rows.length)],
      nearest(rows, means).map(({ label }) => label),
    );
  });
}

Deno.test("a vicinity that holds the nearest centers gives the full shortlist", () => {
  // Each of the five groups has 14 centers, which fit in a vicinity of 24.
  const rows = blobs({ rows: 1_003, dims: 21, groups: 5, spread: 3 });
  const { team, scope, search, clustering } = labelled(rows, rows.slice(0, 70));
  const members = membersOf(team, scope, clustering), slots = 2 * rows.length;
  const [full, nearby] = [0, 1].map(() => [scope.i32(slots), scope.f32(slots)]);
  search.shortlists(clustering.points, 2, ...full);
  search.shortlistsNearby(clustering.points, members, 24, 2, ...nearby);
  const [ids, distances] = ["i32", "f32"].map((type, i) =>
    [full, nearby].map((list) => team.heap[type](list[i], slots))
  );
  deepStrictEqual(distances[1], distances[0]);
  // Rounded distances can tie, and a tie may go either way.
  ok(ids[1].filter((id, i) => id !== ids[0][i]).length < slots / 100);
});

Deno.test("vicinities serve only where rivals are neighbours", () => {
  const sizeFor = (groups) => {
    const rows = blobs({ rows: 8_192, dims: 64, groups, spread: 3 });
    const { team, clustering } = labelled(rows, rows.slice(0, 256));
    return vicinitySize(team, clustering);
  };
  // Seven or eight centers lie in each of 33 groups; one round cloud has no order.
  strictEqual(sizeFor(33), 16);
  strictEqual(sizeFor(1), null);
});
