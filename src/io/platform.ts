const scope = globalThis as { Deno?: unknown; process?: { pid?: number } };

/** False in a browser, where the modules that touch files must stay unloaded. */
export const hasFiles: boolean = Boolean(scope.Deno ?? scope.process?.pid);
