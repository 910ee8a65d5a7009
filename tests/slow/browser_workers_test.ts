import { deepStrictEqual, match, ok, rejects, strictEqual } from "node:assert";
import { join } from "node:path";
import { fit } from "../../mod.ts";
import { blobs } from "../support/points.ts";
import { blank, ISOLATION, testInChromium } from "./browser_harness.ts";

const ROWS = blobs({ rows: 4000, dims: 3, groups: 9 })
  .map(([x, y, z], i) => ({ x, y, z, part: `p${i % 3}` }));
const JOBS = [{ k: 7 }, { k: 3, by: "part" }, { k: 4, maxSize: 1100 }];
const CENTERS = [];
for (const job of JOBS) {
  CENTERS.push((await fit(ROWS, { ...job, workers: 0 })).centers);
}

/** Fits every job, checks the centers against Deno's, and tells how it ran. */
async function fitIn(page, { url = "/dualmeans/mod.js", ...options } = {}) {
  const models = await page.evaluate(async ([url, json]) => {
    const { fit } = await import(url), [rows, jobs] = JSON.parse(json);
    return Promise.all(jobs.map((job) => fit(rows, { ...job, workers: 2 })));
  }, [
    url,
    JSON.stringify([ROWS, JOBS.map((job) => ({ ...job, ...options }))]),
  ]);
  deepStrictEqual(models.map(({ centers }) => centers), CENTERS);
  const [first, ...rest] = models.map(({ workers, warnings }) => ({
    workers,
    warnings,
  }));
  for (const other of rest) deepStrictEqual(other, first);
  return first;
}

const ON_WORKERS = { workers: 2, warnings: [] };
const policy = (sources) => ({
  ...ISOLATION,
  "Content-Security-Policy": `worker-src ${sources}`,
});

testInChromium("a browser gives Deno's centers", {
  "with no import of Node's, and apache-arrow only for bundlers"({ library }) {
    const found = new Set();
    for (const { name } of Deno.readDirSync(library)) {
      const code = Deno.readTextFileSync(join(library, name));
      for (
        const [, path] of code.matchAll(
          /\b(?:from|import)\(?"([a-z][\w:@-]*)[\w/.-]*"/g,
        )
      ) found.add(path);
    }
    deepStrictEqual([...found], ["apache-arrow"]);
  },

  async "on workers, which then stop, if the page is isolated"(
    { serve, open },
  ) {
    const page = await open(serve(ISOLATION, blank(ISOLATION)));
    deepStrictEqual(await fitIn(page), ON_WORKERS);
    await Promise.all(
      page.workers().map((it) => new Promise((done) => it.on("close", done))),
    );
  },

  async "in-thread, naming the headers, if it is not"({ serve, open }) {
    const page = await open(serve({}, blank({})));
    strictEqual(await page.evaluate("typeof SharedArrayBuffer"), "undefined");
    const { workers, warnings } = await fitIn(page);
    deepStrictEqual([workers, warnings.length], [0, 1]);
    match(warnings[0], /not cross-origin isolated/);
    for (const header of Object.entries(ISOLATION)) {
      ok(warnings[0].includes(header.join(": ")));
    }
  },

  async "on workers if the library has another origin"({ serve, open }) {
    const cdn = serve({ "Access-Control-Allow-Origin": "*" });
    const page = await open(serve(ISOLATION, blank(ISOLATION)));
    deepStrictEqual(
      await fitIn(page, { url: `${cdn}/dualmeans/mod.js` }),
      ON_WORKERS,
    );
  },

  async "on worker.js if blobs are forbidden"({ serve, open }) {
    const page = await open(serve(ISOLATION, blank(policy("'self'"))));
    deepStrictEqual(await fitIn(page), ON_WORKERS);
  },

  async "in-thread, with a warning, if no worker loads"({ serve, open }) {
    const { workers, warnings } = await fitIn(
      await open(serve(ISOLATION, blank(policy("'none'")))),
    );
    deepStrictEqual([workers, warnings.length], [0, 1]);
    match(warnings[0], /could not load a worker/);
  },

  async "on a device that reserves only 256 MiB"({ serve, open }) {
    const page = await open(serve(ISOLATION, blank(ISOLATION)), () => {
      WebAssembly.Memory = new Proxy(WebAssembly.Memory, {
        construct(Memory, [limits]) {
          if (limits.maximum > 4096) throw new RangeError("out of memory");
          return new Memory(limits);
        },
      });
    });
    await rejects(fitIn(page), /no more memory.*Lower the memory option/);
    deepStrictEqual(await fitIn(page, { memory: "64M" }), ON_WORKERS);
  },

  async "after an abort while workers load, and a worker's death"(
    { serve, open },
  ) {
    const page = await open(serve(ISOLATION, blank(ISOLATION)));
    const failures = await page.evaluate(async () => {
      const { fit } = await import("/dualmeans/mod.js");
      const rows = [[0], [1], [9]], options = { k: 2, workers: 2 };
      const stop = new AbortController();
      async function* aborted() {
        stop.abort("enough");
        yield* rows;
      }
      const reason = await fit(aborted(), { ...options, signal: stop.signal })
        .catch(String);
      const { postMessage } = Worker.prototype;
      Worker.prototype.postMessage = function () {
        this.dispatchEvent(new ErrorEvent("error", { message: "gone" }));
      };
      const { code } = await fit(rows, options).catch((error) => error);
      Worker.prototype.postMessage = postMessage;
      return [reason, code];
    });
    deepStrictEqual(failures, ["enough", "WORKER_FAILED"]);
    deepStrictEqual(await fitIn(page), ON_WORKERS);
  },
});
