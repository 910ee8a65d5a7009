// Writes to standard output and error, even if another process that shares them
// has made them non-blocking.

import { WriteStream } from "node:tty";
import { system } from "../base/system.ts";
import { orNull } from "./file_identity.ts";
import type { Writer } from "./write_all.ts";

const RETRY_MILLISECONDS = 2;

/** Whether a non-blocking stream had no room, or nothing to read. */
function wouldBlock(error: unknown): boolean {
  return error instanceof system.errors.WouldBlock;
}

/** Repeats a call, which must do nothing when it fails, until the stream is ready. */
export async function whenReady<T>(call: () => T | Promise<T>): Promise<T> {
  while (true) {
    try {
      return await call();
    } catch (error) {
      if (!wouldBlock(error)) throw error;
      await new Promise((resume) => setTimeout(resume, RETRY_MILLISECONDS));
    }
  }
}

/**
 * `Deno.stdout` has a buffer, and does not tell how much a failed write took, so
 * a retry would repeat bytes. This stream waits for room instead. It refuses
 * plain files, which never block.
 */
function openOutput(): Writer {
  const stream = system.build.os !== "windows" &&
    orNull(() => new WriteStream(1));
  if (!stream) return system.stdout;
  // The callback of the write gets the error too.
  stream.on("error", () => {});
  return {
    write: (bytes) =>
      new Promise((resolve, reject) =>
        stream.write(
          bytes,
          (error) => error ? reject(error) : resolve(bytes.length),
        )
      ),
  };
}

let output: Writer | undefined;

export const standardOutput: Writer = {
  write: (bytes) => (output ??= openOutput()).write(bytes),
};

export const standardError: Writer = {
  write: (bytes) => whenReady(() => system.stderr.write(bytes)),
};

/** Writes without yielding, so that the bar moves while the thread is busy. */
export function writeError(text: string): void {
  const bytes = new TextEncoder().encode(text);
  for (let at = 0; at < bytes.length;) {
    try {
      at += system.stderr.writeSync(bytes.subarray(at));
    } catch (error) {
      // With standard error closed, there is nowhere left to complain.
      if (!wouldBlock(error)) return;
      const idle = new Int32Array(new SharedArrayBuffer(4));
      Atomics.wait(idle, 0, 0, RETRY_MILLISECONDS);
    }
  }
}
