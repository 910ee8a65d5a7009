import { system } from "../base/system.ts";
import type { RandomAccess } from "../formats/bytes/byte_reader.ts";
import { seekable } from "./file_bytes.ts";
import { attempt } from "./io_errors.ts";
import { writeAll } from "./write_all.ts";

export interface Scratch extends Pick<RandomAccess, "readAt">, Disposable {
  append(bytes: Uint8Array): Promise<void>;
}

/** A temporary file. It has no name, so that nothing is left after a crash. */
export async function openScratch(origin: string): Promise<Scratch> {
  const action = `copy ${origin} to a temporary file`;
  const file = await attempt(action, async () => {
    const path = await system.makeTempFile({ prefix: "dualmeans-" });
    try {
      return await system.open(path, { read: true, append: true });
    } finally {
      system.removeSync(path);
    }
  });
  return {
    readAt: seekable(file, origin).readAt,
    append: (bytes) => attempt(action, () => writeAll(file, bytes)),
    [Symbol.dispose]: () => file.close(),
  };
}
