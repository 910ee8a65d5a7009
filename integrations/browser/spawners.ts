// The ways to create a worker, in the order in which they are tried.

let embeddedUrl: string | undefined;

/** No bundler can lose a blob, and it has the page's origin even if we are on a CDN. */
async function fromBlob(): Promise<Worker> {
  const { default: source } = await import("./worker_source.ts");
  embeddedUrl ??= URL.createObjectURL(
    new Blob([source], { type: "text/javascript" }),
  );
  return new Worker(embeddedUrl, { type: "module", name: "dualmeans" });
}

/** For a page whose policy forbids blobs. Bundlers look for this very form. */
function fromFile(): Worker {
  return new Worker(new URL("./worker.js", import.meta.url), {
    type: "module",
    name: "dualmeans",
  });
}

export const SPAWNERS = [fromBlob, fromFile];
