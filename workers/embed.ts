// Imported by the entry points, and never called. It puts the workers' code in
// the module graph, so that `deno compile` embeds it and `deno install` fetches it.
export const loadWorker = (): Promise<unknown> => import("./worker.ts");
