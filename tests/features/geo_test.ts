import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { fit, summarize, verify } from "../../mod.ts";
import { label, near, quiet } from "./helpers.ts";

const GEO = { ...quiet, metric: "geo" };
const KM_PER_DEGREE = 6371.0088 * Math.PI / 180;
const PLACES = [[0, 179], [0, -179], [89, 0], [89, 180]]
  .map(([lat, lng]) => ({ depth: 5, lng, lat }));

Deno.test("places cluster across the date line and the pole, in degrees and km", async () => {
  const model = await fit(PLACES, { ...GEO, k: 2 });
  deepStrictEqual(model.columns, ["lat", "lng"]);
  near(Math.abs(model.centers[0][1]), 180);
  deepStrictEqual(model.centers.map(([lat]) => lat), [0, 90]);
  const { labelled } = await label(PLACES, model, { nearest: 2 });
  for (const { distance } of labelled) near(distance, KM_PER_DEGREE);
  near(labelled[0].nearest_distances.get(1), 90 * KM_PER_DEGREE);
});

Deno.test("places metres apart stay apart beside others a world away", async () => {
  const metre = 0.001 / KM_PER_DEGREE;
  const rows = Array.from({ length: 6_000 }, (_, i) => {
    const [lat, lon] = i % 2 ? [48.85, 2.35] : [-33.86, 151.2];
    return [lat + metre * (5 * (i % 3) + Math.sin(i)), lon];
  });
  for (const memory of ["1G", "16K"]) {
    const model = await fit(rows.values(), { ...GEO, k: 6, memory });
    deepStrictEqual(model.counts, new Array(6).fill(1_000));
    near(model.cost * 1e6, 3_000, 0.01);
  }
});

Deno.test("the latitude is found by name, or else comes first", async () => {
  for (
    const [row, columns] of [
      [{ a: 10, b: 20 }, undefined],
      [{ pickupLongitude: 20, y: 10 }, undefined],
      [{ LON: 20, LAT: 10 }, ["LON", "LAT"]],
      [{ place: [10, 20] }, undefined],
    ]
  ) {
    deepStrictEqual((await fit([row], { ...GEO, k: 1, columns })).centers, [[
      10,
      20,
    ]]);
  }
});

Deno.test("what is no place, and options that do not suit places, are refused", async () => {
  const options = { ...GEO, k: 1, missing: "skip" };
  await rejects(
    fit([{ lat: 91, lon: 0 }], options),
    /"lat" is 91, but a latitude/,
  );
  await rejects(fit([{ lat: 0, lon: -181 }], options), {
    code: "INVALID_VALUE",
  });
  for (const row of [[1], [1, 2, 3], { a_lat: 1, b_lat: 2 }]) {
    await rejects(fit([row], options), /one latitude and one longitude/);
  }
  for (const metric of ["geo", "cosine"]) {
    for (
      const other of [{ standardize: true }, { categorical: ["depth"] }, {
        missing: "mean",
      }]
    ) {
      const message = new RegExp(`${metric}.*${Object.keys(other)}`);
      await rejects(fit(PLACES, { ...options, metric, ...other }), { message });
    }
  }
});

Deno.test("a flat fit of places suggests the metric, unless one was named", async () => {
  match((await fit(PLACES, { ...quiet, k: 2 })).warnings[0], /--metric geo/);
  const { warnings } = await fit(PLACES, {
    ...quiet,
    k: 2,
    metric: "euclidean",
  });
  ok(!warnings.join().includes("geo"));
});

Deno.test("places work with summaries, weights, warm starts, choices of k and certificates", async () => {
  const options = { ...GEO, k: 2, weight: "depth" };
  const model = await fit(PLACES, { ...options, certify: true });
  strictEqual((await verify(PLACES, model.certificate)).rows, 4);
  const summaries = await Promise.all(
    PLACES.map((it) => summarize([it], options)),
  );
  for (
    const other of [
      await fit(summaries, { ...quiet, k: 2 }),
      await fit(PLACES, { ...quiet, init: model, weight: "depth" }),
      await fit(PLACES, { ...options, k: [2, 3] }),
      await fit(PLACES, { ...options, k: 4, penalty: 1e6 }),
    ]
  ) near(other.cost, model.cost);
});
