import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { fit } from "../../mod.ts";
import { Heap } from "../../src/compute/memory/heap.ts";
import { Mailbox } from "../../src/compute/threads/mailbox.ts";
import { WorkerPool } from "../../src/compute/threads/pool.ts";
import { Team } from "../../src/compute/threads/team.ts";
import { Instance } from "../../src/stages/primal_dual/instance.ts";
import { DELTA, RHO, solveAtPrice } from "../../src/stages/primal_dual/jv.ts";
import { blobs, distance, near, pointsOf, sum } from "../support/points.ts";
import { growDuals, payment, prune } from "./reference_jv.ts";
import * as fc from "npm:fast-check@5.0.1";

/** On a coarse grid ties and duplicates are common; on any, distances are exact. */
function instances(least, most) {
  return fc.tuple(fc.integer({ min: 1, max: 8 }), fc.constantFrom(2, 6, 1000))
    .chain(([dims, side]) => {
      const point = fc.array(fc.noBias(fc.nat(side)), {
        minLength: dims,
        maxLength: dims,
      });
      const size = { minLength: least, maxLength: most, size: "max" };
      return fc.record({
        weighted: fc.array(
          fc.tuple(point, fc.constantFrom(1, 1, 2, 0.25, 500)),
          size,
        ),
        candidates: fc.array(point, size),
        price: fc.constantFrom(1 / 64, 0.25, 1, 3, 50).map((share) =>
          share * side ** 2
        ),
      });
    })
    .map(({ weighted, ...rest }) => ({
      clients: weighted.map(([client]) => client),
      weights: weighted.map(([, weight]) => weight),
      ...rest,
    }));
}

function solve(team, { clients, weights, candidates, price }) {
  using scope = team.scope();
  // Short lists, so that they have to be extended.
  using instance = new Instance(
    team,
    pointsOf(scope, clients, weights),
    pointsOf(scope, candidates),
    undefined,
    2,
  );
  const { alphas, opened, dualSum } = solveAtPrice(team, instance, price);
  return { alphas: [...alphas], opened: [...opened], dualSum };
}

function checkAgainstReference(instance, { alphas, opened }) {
  growDuals(instance).forEach((alpha, j) => near(alphas[j], alpha));
  deepStrictEqual(opened, prune(instance, alphas, DELTA));
}

function forInstances(check) {
  const team = new Team(new Heap());
  fc.assert(
    fc.property(
      instances(1, 30),
      (instance) => check(instance, solve(team, instance)),
    ),
    { seed: 1, numRuns: 400 },
  );
}

Deno.test("the constants are the paper's", () => {
  near(DELTA, 2.1776506988, 1e-10);
  near(RHO, 6.1290237344, 1e-10);
});

Deno.test("two clients share the price of the candidate between them", () => {
  const instance = {
    clients: [[0], [2]],
    weights: [1, 1],
    candidates: [[1], [9]],
    price: 4,
  };
  deepStrictEqual(solve(new Team(new Heap()), instance), {
    alphas: [3, 3],
    opened: [0],
    dualSum: 6,
  });
});

Deno.test("the duals are feasible", () =>
  forInstances((instance, { alphas }) => {
    ok(alphas.every((alpha) => alpha >= 0));
    for (const i of instance.candidates.keys()) {
      ok(payment(instance, alphas, i) <= instance.price * (1 + 1e-9));
    }
  }));

Deno.test("the paper's inequality holds for every client", () =>
  forInstances(({ clients, candidates }, { alphas, opened }) => {
    clients.forEach((client, j) => {
      const costs = opened.map((i) => distance(client, candidates[i]));
      const paid = sum(costs.map((cost) => Math.max(0, alphas[j] - cost)));
      ok(Math.min(...costs) / RHO <= alphas[j] * (1 + 1e-9) - paid);
    });
  }));

Deno.test("growth and pruning in rounds equal the sequential reference", () =>
  forInstances(checkAgainstReference));

Deno.test("growth and pruning on three threads equal one, and the reference", async () => {
  using pool = new WorkerPool(2);
  const heap = new Heap(),
    mailbox = new Mailbox(heap),
    alone = new Team(new Heap());
  const workplace = { heapId: 0, memory: heap.memory, lanes: 3 };
  const help = () =>
    Promise.all(
      pool.threads().map(({ service }, i) => service.help(workplace, i + 1)),
    );
  // A closed mailbox sends them straight back, which shows that they have started.
  mailbox.close();
  await help();
  mailbox.open();
  const helping = help();
  await new Promise((resume) => setTimeout(resume));
  try {
    fc.assert(
      fc.property(instances(90, 130), (instance) => {
        const solution = solve(new Team(heap, 3), instance);
        deepStrictEqual(solution, solve(alone, instance));
        checkAgainstReference(instance, solution);
      }),
      { seed: 2, numRuns: 12, endOnFailure: true },
    );
  } finally {
    mailbox.close();
    await helping;
  }
});

Deno.test("a fit runs JV(δ) on the projected summary, within ρ of its dual", async () => {
  const { primalDual, seconds } = await fit(
    blobs({ rows: 3000, dims: 60, groups: 12 }),
    { k: 12 },
  );
  strictEqual(primalDual.dims, 32);
  strictEqual(primalDual.cells, 1000);
  strictEqual(primalDual.opened, 12);
  ok(
    primalDual.dual <= primalDual.cost * (1 + 1e-9) &&
      primalDual.cost <= RHO * primalDual.dual,
  );
  for (
    const stage of [
      "summarize",
      "project",
      "candidates",
      "primalDual",
      "refine",
      "total",
    ]
  ) {
    ok(stage in seconds, stage);
  }
});
