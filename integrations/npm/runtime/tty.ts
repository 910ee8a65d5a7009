// Stands in for node:tty. Bun's stream reports a short write as done while it
// still holds the bytes, so an exit could lose them and a broken pipe goes unseen.

import process from "node:process";
import tty from "node:tty";

export const { isatty, ReadStream } = tty;

/** Under Bun it refuses every descriptor, and `system.stdout` is used instead. */
export class WriteStream extends tty.WriteStream {
  constructor(fd: number) {
    if (process.versions.bun) throw new Error("this stream is unreliable");
    super(fd);
  }
}
