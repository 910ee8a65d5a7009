// Stands in for src/base/system.ts under Node and Bun.

import { randomUUID } from "node:crypto";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { setTimeout } from "node:timers/promises";
import { isatty } from "node:tty";
import { promisify } from "node:util";
import type {
  OpenOptions,
  StandardStream,
  System,
} from "../../../src/base/types/system.ts";
import { Descriptor, toFileInfo } from "./descriptor.ts";

const RETRY_MILLISECONDS = 2;

const open = promisify(fs.open);

/** A class of which every error with one of these codes is an instance. */
function errorClass(...codes: string[]): new () => Error {
  return class extends Error {
    readonly code = codes[0];
    static override [Symbol.hasInstance](error: unknown): boolean {
      return codes.includes((error as { code?: string } | null)?.code ?? "");
    }
  };
}

function flagsOf(options: OpenOptions = { read: true }): number {
  const { O_APPEND, O_CREAT, O_EXCL, O_RDONLY, O_RDWR, O_WRONLY } =
    fs.constants;
  const { read, write, append, createNew } = options;
  const access = !write && !append ? O_RDONLY : read ? O_RDWR : O_WRONLY;
  return access | (append ? O_APPEND : 0) | (createNew ? O_CREAT | O_EXCL : 0);
}

function standardStream(fd: 1 | 2): StandardStream {
  const file = new Descriptor(fd);
  // Only Node's own streams turn UTF-8 into what a Windows console shows.
  const isConsole = () => process.platform === "win32" && isatty(fd);
  const writeSync = (bytes: Uint8Array) => {
    if (!isConsole()) return fs.writeSync(fd, bytes);
    (fd === 1 ? process.stdout : process.stderr).write(bytes);
    return bytes.length;
  };
  async function write(bytes: Uint8Array): Promise<number> {
    while (!isConsole()) {
      try {
        return await file.write(bytes);
      } catch (error) {
        // Another process that shares the pipe may have made it non-blocking.
        if (!(error instanceof system.errors.WouldBlock)) throw error;
        await setTimeout(RETRY_MILLISECONDS);
      }
    }
    return writeSync(bytes);
  }
  return { write, writeSync, isTerminal: () => isatty(fd) };
}

/** Opening a named pipe waits for its other end. */
let opensUnderWay = 0;

function exit(code: number): never {
  // Node's exit would wait for those too. The signal gives a shell the same code.
  if (opensUnderWay > 0 && code > 128) {
    for (const signal of ["SIGHUP", "SIGINT", "SIGQUIT", "SIGTERM"]) {
      process.removeAllListeners(signal);
    }
    process.kill(process.pid, code - 128);
  }
  return process.exit(code);
}

export const system: System = {
  args: process.argv.slice(2),
  pid: process.pid,
  build: { os: process.platform === "win32" ? "windows" : process.platform },
  errors: {
    IsADirectory: errorClass("EISDIR"),
    NotCapable: errorClass("ERR_ACCESS_DENIED"),
    NotFound: errorClass("ENOENT"),
    PermissionDenied: errorClass("EACCES", "EPERM"),
    WouldBlock: errorClass("EAGAIN"),
  },
  stdin: new Descriptor(0),
  stdout: standardStream(1),
  stderr: standardStream(2),
  consoleSize() {
    if (isatty(1)) return { columns: process.stdout.columns };
    return { columns: isatty(2) ? process.stderr.columns : 0 };
  },
  exit,
  addSignalListener: (signal, listener) => process.on(signal, listener),
  removeSignalListener: (signal, listener) => process.off(signal, listener),

  async open(path, options) {
    opensUnderWay++;
    try {
      return new Descriptor(await open(path, flagsOf(options)));
    } finally {
      opensUnderWay--;
    }
  },
  openSync: (path, options) =>
    new Descriptor(fs.openSync(path, flagsOf(options))),
  async makeTempFile({ prefix }) {
    const path = join(tmpdir(), prefix + randomUUID());
    await fs.promises.writeFile(path, "", { flag: "wx", mode: 0o600 });
    return path;
  },
  readTextFileSync: (path) => fs.readFileSync(path, "utf8"),
  readDirSync: (path) =>
    fs.readdirSync(path, { withFileTypes: true })
      .map((entry) => ({
        name: entry.name,
        isSymlink: entry.isSymbolicLink(),
      })),
  readLinkSync: (path) => fs.readlinkSync(path),
  // The other one would cancel a link against a `..` after it.
  realPathSync: (path) => fs.realpathSync.native(path),
  statSync: (path) => toFileInfo(fs.statSync(path)),
  chmodSync: fs.chmodSync,
  rename: fs.promises.rename,
  removeSync: fs.unlinkSync,
};
