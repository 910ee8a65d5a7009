// Stands in for src/base/system.ts, node:fs, node:tty and node:url.

import { DualmeansError } from "../../src/base/errors.ts";

function refuse(): never {
  throw new DualmeansError(
    "IO_FAILED",
    "A browser has no file system. Pass a URL, a File or bytes.",
  );
}

export const system = new Proxy({}, { get: refuse });
export {
  refuse as fileURLToPath,
  refuse as fstatSync,
  refuse as isatty,
  refuse as WriteStream,
};
