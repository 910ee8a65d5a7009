// Nothing here is timed. Sources stall and tasks are withheld for good, so a call
// that rejects at all did not wait for them.

import { ok, rejects, strictEqual } from "node:assert";
import { fit, kmeans, summarize, verify } from "../../mod.ts";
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

const MORTAL = new URL("mortal_worker.ts", import.meta.url);
const OPTIONS = { k: K, workers: 2 };
/** Enough batches for workers to be busy with blocks. */
const SEVERAL_BLOCKS = 40;

/** Batches, and then a stall, at whose start `action` is called. */
const stalling = (action) =>
  source((count) => {
    if (count < SEVERAL_BLOCKS) return BATCH;
    action();
    return never();
  });

for (const [name, call] of Object.entries(CALLS)) {
  const reason = new Error("enough");

  testWithWorkers(
    `${name} starts no worker if already aborted`,
    async (spy) => {
      const signal = AbortSignal.abort(reason);
      await rejects(call(whole(), { ...OPTIONS, signal }), is(reason));
      strictEqual(spy.started, 0);
    },
  );

  testWithWorkers(
    `${name} aborts in a stalled read, and cancels the source`,
    async (spy) => {
      const controller = new AbortController(), { signal } = controller;
      const { stream, cancelled } = stalling(() => controller.abort(reason));
      await rejects(call(stream, { ...OPTIONS, signal }), is(reason));
      strictEqual(await cancelled, reason);
      strictEqual(spy.started, 2);
    },
  );

  for (const task of ["chooseCenters", "refineOnRows"]) {
    testWithWorkers(
      `${name} aborts while a helper waits in ${task}`,
      async (spy) => {
        const controller = new AbortController(), { signal } = controller;
        spy.intercept = (message) =>
          leads(message, task) && turns(5).then(() => controller.abort(reason));
        await rejects(call(whole(), { ...OPTIONS, signal }), is(reason));
      },
    );
  }

  testWithWorkers(`${name} aborts while workers compute`, async (spy) => {
    const controller = new AbortController(), { signal } = controller;
    spy.intercept = (message) => {
      if (leads(message, "chooseCenters")) {
        turns().then(() => controller.abort(reason));
      }
    };
    const options = { ...OPTIONS, k: 200, effort: "best", signal };
    await rejects(call(whole(), options), is(reason));
  });

  testWithWorkers(
    `${name} hears of an abort between stages in-thread`,
    async () => {
      const controller = new AbortController(), { signal } = controller;
      const onProgress = ({ stage }) => {
        if (stage !== "summarize") setTimeout(() => controller.abort(reason));
      };
      await rejects(
        call(whole(), { k: K, workers: 0, signal, onProgress }),
        is(reason),
      );
    },
  );

  testWithWorkers(`${name} passes on the error of its source`, async (spy) => {
    const { stream } = stalling(() => {
      throw reason;
    });
    await rejects(call(stream, OPTIONS), is(reason));
    strictEqual(spy.started, 2);
  });

  testWithWorkers(`${name} cancels its source on bad data`, async () => {
    const { stream, cancelled } = source((count) =>
      count < 3 ? BATCH : count < 4 ? 7 : never()
    );
    await rejects(call(stream, OPTIONS), { code: "INVALID_SOURCE" });
    await cancelled;
  });

  testWithWorkers(`${name} passes on the error of onProgress`, async () => {
    const onProgress = ({ stage }) => {
      if (stage !== "summarize") throw reason;
    };
    await rejects(call(whole(), { ...OPTIONS, onProgress }), is(reason));
  });

  testWithWorkers(`${name} rejects if a worker cannot start`, async (spy) => {
    spy.entry = new URL("no_such_worker.ts", import.meta.url);
    await rejects(call(whole(), OPTIONS), { code: "WORKER_FAILED" });
  });

  testWithWorkers(
    `${name} rejects if a worker exits before it takes its lock`,
    async (spy) => {
      spy.entry = "data:text/javascript,close()";
      const failure = { code: "WORKER_FAILED", message: /exited/ };
      await rejects(call(whole(), OPTIONS), failure);
    },
  );

  for (
    const [die, message] of [["by error", /struck down/], [
      "silently",
      /exited/,
    ]]
  ) {
    const failure = { code: "WORKER_FAILED", message };

    testWithWorkers(
      `${name} rejects if a worker dies ${die} in a stalled read`,
      async (spy) => {
        spy.entry = MORTAL;
        const { stream, cancelled } = stalling(async () => {
          // A silent death shows only once the pool waits on the worker's lock.
          while ((await navigator.locks.query()).pending.length < 2) {
            await turns();
          }
          [...spy.alive][1].deliver({ die });
        });
        await rejects(call(stream, OPTIONS), failure);
        strictEqual((await cancelled).code, "WORKER_FAILED");
      },
    );

    testWithWorkers(
      `${name} rejects if the leader dies ${die} while solving`,
      async (spy) => {
        spy.entry = MORTAL;
        spy.intercept = (sent, worker) => {
          if (!leads(sent, "chooseCenters")) return false;
          worker.deliver({ die });
          return true;
        };
        await rejects(call(whole(), OPTIONS), failure);
      },
    );
  }
}

testWithWorkers(
  "a reader that cancels during the read cancels the source",
  async () => {
    const { stream, cancelled } = stalling(() => centers.cancel("bored"));
    const centers = stream.pipeThrough(kmeans(OPTIONS));
    strictEqual(await cancelled, "bored");
    await turns();
  },
);

testWithWorkers(
  "a reader that cancels during the solve rejects the pipe",
  async (spy) => {
    const { readable, writable } = kmeans(OPTIONS);
    spy.intercept = (message) =>
      leads(message, "chooseCenters") && readable.cancel("bored");
    await rejects(whole().pipeTo(writable), is("bored"));
  },
);

testWithWorkers(
  "a writer that aborts is not held up by its pending write",
  async (spy) => {
    const { readable, writable } = kmeans(OPTIONS),
      writer = writable.getWriter();
    spy.intercept = (message) => leads(message, "reduceCells");
    const writes = Array.from({ length: 200 }, () => writer.write(BATCH));
    const settled = Promise.allSettled(writes);
    await turns(5);
    await writer.abort("bored");
    await rejects(readable.getReader().read(), is("bored"));
    ok((await settled).some(({ status }) => status === "rejected"));
  },
);

testWithWorkers(
  "a transform that is never used starts no worker",
  async (spy) => {
    kmeans(OPTIONS);
    await kmeans(OPTIONS).readable.cancel();
    strictEqual(spy.started, 0);
  },
);

testWithWorkers(
  "a source that fails when it is reopened rejects the fit",
  async () => {
    const reason = new Error("gone"), opened = [];
    const open = () => opened.push(0) > 1 ? Promise.reject(reason) : TABLE;
    await rejects(fit(open, { ...OPTIONS, memory: "1K" }), is(reason));
    strictEqual(opened.length, 2);
  },
);

Deno.test("a stream is left unlocked, however the call ends", async () => {
  const { certificate } = await fit(TABLE, { k: 1, certify: true });
  const calls = [
    (stream, options) => fit(stream, { k: 2, workers: 0, ...options }),
    (stream, options) => summarize(stream, { k: 2, workers: 0, ...options }),
    (stream, options) => verify(stream, certificate, options),
  ];
  for (const call of calls) {
    const read = whole();
    await call(read, {});
    strictEqual(read.locked, false);
    await rejects(call(read, {}), { code: "INVALID_SOURCE" });

    const controller = new AbortController();
    const endings = [
      () => Promise.reject(new Error("broken")),
      () => "not a batch",
      () => (controller.abort(), never()),
    ];
    // The last of these starts when the signal has fired already.
    for (const end of [...endings, never]) {
      const { stream } = source((count) => count ? end() : BATCH);
      await rejects(call(stream, { signal: controller.signal }));
      strictEqual(stream.locked, false);
    }
  }
});
