// The browser build in Chromium. Set DUALMEANS_CHROMIUM if it is not on the PATH.

import { deepStrictEqual } from "node:assert";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { ISOLATION, respond } from "../../examples/browser/site.ts";
import { bundleForBrowser } from "../../integrations/browser/bundle.ts";
import { testUnless } from "../support/processes.ts";
import { stop } from "npm:esbuild@0.28.2";
import { chromium } from "npm:playwright-core@1.66.1";

export { ISOLATION };

const executablePath = Deno.env.get("DUALMEANS_CHROMIUM") ??
  ["chromium", "chromium-browser", "google-chrome"].flatMap((name) =>
    Deno.env.get("PATH").split(delimiter).map((folder) => join(folder, name))
  ).find(existsSync);

/** For `serve`: an empty page in place of the example. */
export const blank = (headers) => (path) =>
  path === "/"
    ? new Response("<!doctype html>", {
      headers: { ...headers, "Content-Type": "text/html" },
    })
    : null;

/** Builds and starts once, then runs each of `steps` with a `site` of its own. */
export function testInChromium(name, steps) {
  testUnless(!executablePath && "no Chromium", name, async (t) => {
    await using all = new AsyncDisposableStack();
    const library = Deno.makeTempDirSync();
    all.defer(() => Deno.removeSync(library, { recursive: true }));
    await bundleForBrowser(library).finally(stop);
    const browser = await chromium.launch({
      executablePath,
      args: ["--disable-gpu", "--disable-quic"],
    });
    all.defer(() => browser.close());
    for (const [name, step] of Object.entries(steps)) {
      await t.step(name, async () => {
        await using own = new AsyncDisposableStack();
        const uncaught = [];
        /** Gives the origin. `override` may answer first. */
        const serve = (headers, override?) => {
          const { addr } = own.use(Deno.serve(
            { hostname: "127.0.0.1", port: 0, onListen() {} },
            async (request) =>
              await override?.(new URL(request.url).pathname) ??
                respond(request, library, headers),
          ));
          return `http://127.0.0.1:${addr.port}`;
        };
        /** `prepare` runs in the page before anything else. */
        const open = async (url, prepare?) => {
          const page = await browser.newPage();
          own.defer(() => page.close());
          page.on("pageerror", (error) => uncaught.push(error.message));
          if (prepare) await page.addInitScript(prepare);
          await page.goto(url);
          return page;
        };
        await step({ library, serve, open });
        deepStrictEqual(uncaught, []);
      });
    }
  });
}
