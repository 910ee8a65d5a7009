// Answers with the files of the page, and of the library under /dualmeans/.

import { extname, join } from "node:path";

/** With these a page is cross-origin isolated, and workers can share memory. */
export const ISOLATION = {
  "Cross-Origin-Opener-Policy": "same-origin",
  "Cross-Origin-Embedder-Policy": "require-corp",
};

const TYPES: Readonly<Record<string, string>> = {
  ".css": "text/css",
  ".html": "text/html",
  ".js": "text/javascript",
};

/** `library` is the folder that `bundleForBrowser` wrote. */
export async function respond(
  request: Request,
  library: string,
  headers: Readonly<Record<string, string>> = ISOLATION,
): Promise<Response> {
  const { pathname } = new URL(request.url);
  const [, isLibrary, name = ""] = /^(\/dualmeans)?\/([\w.-]+)$/
    .exec(pathname === "/" ? "/index.html" : pathname) ?? [];
  const type = TYPES[extname(name)];
  const file = isLibrary ? join(library, name) : new URL(name, import.meta.url);
  const bytes = type && await Deno.readFile(file).catch(() => null);
  return bytes
    ? new Response(bytes, { headers: { ...headers, "Content-Type": type } })
    : new Response("Not found", { status: 404 });
}
