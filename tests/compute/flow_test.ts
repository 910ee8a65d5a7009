import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { fit } from "../../mod.ts";
import {
  BATCH,
  CALLS,
  K,
  leads,
  source,
  TABLE,
  testWithWorkers,
  turns,
  whole,
} from "./helpers.ts";

const BATCHES = 200;

for (const [name, call] of Object.entries(CALLS)) {
  testWithWorkers(
    `${name} stops reading while its workers are behind`,
    async (spy) => {
      const withheld = [];
      spy.intercept = (message, worker) =>
        leads(message, "reduceCells") &&
        withheld.push(() => worker.deliver(message));
      let read = 0, rows = 0;
      const { stream } = source((count) => (read = count) < BATCHES && BATCH);
      const onProgress = (progress) => rows = progress.rows;
      const running = call(stream, {
        k: K,
        workers: 2,
        effort: "fast",
        onProgress,
      });
      for (let before = -1; read > before; await turns(20)) before = read;
      // Each worker has a block of 16 batches in hand and one waiting; one more is cut.
      ok(withheld.length > 0 && read <= 5 * 16 + 2, `read ${read} batches`);

      spy.intercept = null;
      for (const deliver of withheld) deliver();
      strictEqual((await running).length, K);
      strictEqual(rows, BATCHES * BATCH.numRows);
    },
  );

  testWithWorkers(
    `${name} reports each stage from start to end, then falls silent`,
    async () => {
      const seen = [];
      await call(whole(), {
        k: K,
        workers: 2,
        onProgress: (step) => seen.push(step),
      });
      const count = seen.length,
        { seconds } = await fit(TABLE, { k: K, workers: 0 });
      const stages = Map.groupBy(seen, ({ stage }) => stage);
      deepStrictEqual([...stages.keys(), "total"], Object.keys(seconds));
      for (const steps of stages.values()) {
        ok(steps.length >= 2);
        strictEqual(steps.at(-1).fraction, 1);
      }
      ok(seen.every(({ fraction }) => fraction >= 0 && fraction <= 1));
      deepStrictEqual([seen[0].rows, seen.at(-1).rows], [0, TABLE.numRows]);
      await new Promise((go) => setTimeout(go, 250));
      strictEqual(seen.length, count);
    },
  );

  testWithWorkers(
    `${name} keeps reporting while its source is slow`,
    async () => {
      const { promise: reported, resolve } = Promise.withResolvers();
      const { stream } = source((count) => count === 0 ? BATCH : reported);
      const onProgress = ({ rows, fraction }) => {
        if (rows === BATCH.numRows && fraction === null) resolve(null);
      };
      strictEqual(
        (await call(stream, { k: K, workers: 1, onProgress })).length,
        K,
      );
    },
  );
}

testWithWorkers(
  "a tiny job stays in-thread unless workers are asked for",
  async (spy) => {
    const rows = [[0], [1], [9]];
    strictEqual((await fit(rows, { k: 2 })).workers, 0);
    strictEqual(spy.started, 0);
    strictEqual((await fit(rows, { k: 2, workers: 3 })).workers, 3);
    strictEqual(spy.started, 3);
  },
);
