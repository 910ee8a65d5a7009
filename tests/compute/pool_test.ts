import { deepStrictEqual, rejects, strictEqual, throws } from "node:assert";
import { createPool, fit } from "../../mod.ts";
import {
  BATCH,
  CALLS,
  is,
  K,
  leads,
  never,
  source,
  TABLE,
  testWithWorkers,
  turns,
  whole,
} from "./helpers.ts";

const KS = [K, 5, 30];
const EXPECTED = [];
for (const k of KS) {
  EXPECTED.push((await fit(TABLE, { k, workers: 0 })).centers);
}

for (const [name, call] of Object.entries(CALLS)) {
  testWithWorkers(`a pool serves ${name} in turn and at once`, async (spy) => {
    using pool = createPool({ workers: 2 });
    const run = (k) => call(whole(), { k, pool });
    for (const [i, k] of KS.entries()) {
      deepStrictEqual(await run(k), EXPECTED[i]);
    }
    deepStrictEqual(await Promise.all(KS.map(run)), EXPECTED);
    deepStrictEqual([spy.started, spy.alive.size], [2, 2]);
  });

  testWithWorkers(
    `an aborted ${name} frees the pool for the others`,
    async (spy) => {
      using pool = createPool({ workers: 2 });
      const controller = new AbortController(), { signal } = controller;
      let other;
      // The helper is left waiting for a leader, and the other run queues behind it.
      spy.intercept = (message) => {
        if (!leads(message, "chooseCenters")) return false;
        spy.intercept = null;
        other = turns().then(() => call(whole(), { k: K, pool }));
        return turns(5).then(() => controller.abort("enough"));
      };
      await rejects(call(whole(), { k: 5, pool, signal }), is("enough"));
      deepStrictEqual(await other, EXPECTED[0]);
      strictEqual(spy.started, 2);
    },
  );

  testWithWorkers(
    `a death fails each ${name} on a pool, which then starts anew`,
    async (spy) => {
      spy.entry = new URL("mortal_worker.ts", import.meta.url);
      using pool = createPool({ workers: 2 });
      const stalled = () => source((count) => count ? never() : BATCH).stream;
      const failures = KS.map((k) =>
        rejects(call(stalled(), { k, pool }), { code: "WORKER_FAILED" })
      );
      await turns();
      [...spy.alive][0].deliver({ die: "by error" });
      await Promise.all(failures);
      strictEqual(spy.alive.size, 0);
      deepStrictEqual(await call(whole(), { k: K, pool }), EXPECTED[0]);
    },
  );

  testWithWorkers(
    `closing a pool rejects ${name}, now and later`,
    async (spy) => {
      const pool = createPool({ workers: 2 }), closed = { code: "POOL_CLOSED" };
      spy.intercept = (message) =>
        leads(message, "chooseCenters") && turns().then(() => pool.close());
      await rejects(call(whole(), { k: K, pool }), closed);
      await rejects(call(whole(), { k: K, pool }), closed);
      pool.close();
      strictEqual(spy.started, 2);
    },
  );
}

testWithWorkers(
  "an idle pool stops its workers, and restarts them",
  async (spy) => {
    using pool = createPool({ workers: 1 });
    await fit(TABLE, { k: K, pool });
    while (spy.alive.size > 0) await turns();
    const model = await fit(TABLE, { k: K, pool });
    deepStrictEqual([model.centers, model.workers, spy.started], [
      EXPECTED[0],
      1,
      2,
    ]);
  },
);

testWithWorkers("a pool of no workers runs in-thread", async (spy) => {
  using pool = createPool({ workers: 0 });
  const models = await Promise.all(KS.map((k) => fit(TABLE, { k, pool })));
  deepStrictEqual(models.map(({ centers }) => centers), EXPECTED);
  strictEqual(spy.started, 0);
});

Deno.test("bad pools and signals are refused", async () => {
  const refused = { code: "INVALID_OPTION" };
  for (
    const options of [{ workers: -1 }, { workers: 1.5 }, { size: 2 }, 2, null]
  ) {
    throws(() => createPool(options), refused);
  }
  for (const call of Object.values(CALLS)) {
    await rejects(call(whole(), { k: K, pool: { workers: 2 } }), refused);
    await rejects(
      call(whole(), { k: K, signal: new AbortController() }),
      refused,
    );
  }
});
