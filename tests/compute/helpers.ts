import { ok, strictEqual } from "node:assert";
import { fit, kmeans } from "../../mod.ts";
import { blobs, tableOf } from "../support/points.ts";

/** Small enough to be quick, and large enough for every stage to run. */
export const TABLE = tableOf(
  blobs({ rows: 4_096, dims: 4, groups: 12, spread: 4 }),
);
export const [BATCH] = TABLE.batches;
export const K = 12;

/** The two ways in. Each takes a stream of batches, and gives a list of centers. */
export const CALLS = {
  fit: async (batches, options) => (await fit(batches, options)).centers,
  async kmeans(batches, options) {
    const [centers] = await Array.fromAsync(
      batches.pipeThrough(kmeans(options)),
    );
    return [...centers.getChild("features")].map((center) => [...center]);
  },
};

/** One copy of the rows. */
export const whole = () => ReadableStream.from(TABLE.batches);

/**
 * A stream that asks `next(count)` for each batch, and only when it is read.
 * `cancelled` resolves to the reason it is cancelled with.
 */
export function source(next) {
  const { promise: cancelled, resolve: cancel } = Promise.withResolvers();
  let count = 0;
  const stream = new ReadableStream({
    async pull(controller) {
      const batch = await next(count++);
      if (batch) controller.enqueue(batch);
      else controller.close();
    },
    cancel,
  }, { highWaterMark: 0 });
  return { stream, cancelled };
}

/** A promise that never settles. A test that waits on it fails, or hangs. */
export const never = () => new Promise(() => {});

/** Lets everything that is ready run. */
export async function turns(count = 1) {
  for (let i = 0; i < count; i++) await new Promise((go) => setTimeout(go));
}

export const is = (expected) => (error) => {
  strictEqual(error, expected);
  return true;
};

/** Whether a message asks a worker to lead the task. */
export const leads = (message, task) =>
  message.path?.[0] === "lead" && message.argumentList[1].value === task;

/**
 * Registers a test that sees every worker started, and that fails if one is
 * left. It may set `spy.intercept(message, worker)`, which withholds a message by
 * returning true, and `spy.entry`, a module to start in place of the real one.
 */
export function testWithWorkers(name, body) {
  Deno.test(name, async () => {
    const Real = Worker;
    const spy = { started: 0, alive: new Set(), intercept: null, entry: null };
    globalThis.Worker = class extends Real {
      constructor(entry, options) {
        super(spy.entry ?? entry, options);
        spy.started++;
        spy.alive.add(this);
      }
      override postMessage(message, transfer) {
        if (!spy.intercept?.(message, this)) this.deliver(message, transfer);
      }
      deliver(message, transfer = []) {
        super.postMessage(message, transfer);
      }
      override terminate() {
        spy.alive.delete(this);
        super.terminate();
      }
    };
    try {
      await body(spy);
      strictEqual(spy.alive.size, 0, "workers were left running");
      await allExited();
    } finally {
      for (const worker of spy.alive) worker.terminate();
      globalThis.Worker = Real;
    }
  });
}

/** A worker holds a lock for life, so getting each one shows that it is gone. */
async function allExited() {
  const { held } = await navigator.locks.query();
  for (const { name } of held) {
    ok(await navigator.locks.request(name, () => true));
  }
}
