// An open file descriptor, with the methods of Deno's files.

import fs from "node:fs";
import { Socket } from "node:net";
import process from "node:process";
import { isatty, ReadStream } from "node:tty";
import { promisify } from "node:util";
import type { FileInfo, OpenFile } from "../../../src/base/types/system.ts";

const read = promisify(fs.read);
const write = promisify(fs.write);
const fsync = promisify(fs.fsync);

/** Node takes the length of a read or write as a 32-bit integer. */
const lengthOf = (bytes: Uint8Array) => Math.min(bytes.length, 2 ** 30);

export function toFileInfo(stats: fs.Stats): FileInfo {
  const { size, dev, ino, mode } = stats;
  const isFile = stats.isFile(), isDirectory = stats.isDirectory();
  return { isFile, isDirectory, size, dev, ino, mode };
}

/**
 * Node cannot exit while `fs.read` waits for a pipe or a terminal, so those are
 * read as streams. Bun can, and has no socket for a descriptor.
 */
function streamFor(fd: number): Socket | null {
  if (process.versions.bun) return null;
  if (isatty(fd)) return new ReadStream(fd);
  const stats = fs.fstatSync(fd);
  if (!stats.isFIFO() && !stats.isSocket()) return null;
  return new Socket({ fd, readable: true, writable: false });
}

export class Descriptor implements OpenFile {
  readonly #fd: number;
  /** Null until the first seek, as a pipe has none. */
  #position: number | null = null;
  /** Undefined until the first read that may wait. */
  #stream: Socket | null | undefined;
  #chunks: AsyncIterator<Uint8Array, undefined> | undefined;
  #unread: Uint8Array = new Uint8Array();
  #callsUnderWay = 0;
  #isClosed = false;

  constructor(fd: number) {
    this.#fd = fd;
  }

  async read(target: Uint8Array): Promise<number | null> {
    if (this.#stream === undefined) this.#stream = streamFor(this.#open());
    if (this.#stream) return await this.#readStream(this.#stream, target);
    const { bytesRead } = await this.#call((fd) =>
      read(fd, target, 0, lengthOf(target), this.#position)
    );
    return this.#advance(bytesRead, target);
  }

  readSync(target: Uint8Array): number | null {
    const length = lengthOf(target);
    const count = fs.readSync(this.#open(), target, 0, length, this.#position);
    return this.#advance(count, target);
  }

  /** Ignores seeks: the only files that are both sought and written are appended to. */
  async write(bytes: Uint8Array): Promise<number> {
    const done = await this.#call((fd) => write(fd, bytes, 0, lengthOf(bytes)));
    return done.bytesWritten;
  }

  seekSync(position: number): number {
    if (position < 0) throw new RangeError(`invalid position ${position}`);
    return this.#position = position;
  }

  statSync(): FileInfo {
    return toFileInfo(fs.fstatSync(this.#open()));
  }

  sync(): Promise<void> {
    return this.#call(fsync);
  }

  close(): void {
    if (this.#isClosed) return;
    this.#isClosed = true;
    if (this.#stream) this.#stream.destroy();
    else if (this.#callsUnderWay === 0) fs.closeSync(this.#fd);
  }

  [Symbol.dispose](): void {
    this.close();
  }

  /** The number of a closed descriptor may be another file's by now. */
  #open(): number {
    if (this.#isClosed) throw new Error("the file is closed");
    return this.#fd;
  }

  /** For the same reason, closing waits for a call that another thread makes. */
  async #call<T>(call: (fd: number) => Promise<T>): Promise<T> {
    const fd = this.#open();
    this.#callsUnderWay++;
    try {
      return await call(fd);
    } finally {
      if (--this.#callsUnderWay === 0 && this.#isClosed) fs.closeSync(fd);
    }
  }

  #advance(count: number, target: Uint8Array): number | null {
    if (this.#position !== null) this.#position += count;
    return count === 0 && target.length > 0 ? null : count;
  }

  async #readStream(stream: Socket, target: Uint8Array) {
    if (this.#unread.length === 0) {
      this.#chunks ??= stream[Symbol.asyncIterator]();
      const { value } = await this.#chunks.next();
      if (!value) return null;
      this.#unread = value;
    }
    const part = this.#unread.subarray(0, target.length);
    target.set(part);
    this.#unread = this.#unread.subarray(part.length);
    return part.length;
  }
}
