// Builds the library and serves the page: `deno task example:browser [PORT]`.

import { fileURLToPath } from "node:url";
import { bundleForBrowser } from "../../integrations/browser/bundle.ts";
import { respond } from "./site.ts";

const library = fileURLToPath(new URL("../../.cache/browser", import.meta.url));
await Deno.remove(library, { recursive: true }).catch(() => {});
await bundleForBrowser(library);
Deno.serve({
  hostname: "127.0.0.1",
  port: Number(Deno.args[0] ?? 8000),
  onListen: ({ port }) => console.log(`Open http://127.0.0.1:${port}/`),
}, (request) => respond(request, library));
