// The part of Deno's API that files and the command need. The npm build
// provides the same from Node's modules.

export interface FileInfo {
  readonly isFile: boolean;
  readonly isDirectory: boolean;
  readonly size: number;
  readonly dev: number;
  readonly ino: number | null;
  readonly mode: number | null;
}

export interface OpenOptions {
  readonly read?: boolean;
  readonly write?: boolean;
  readonly append?: boolean;
  readonly createNew?: boolean;
}

/** Each read gives the number of bytes, or null at the end. */
export interface Readable {
  read(target: Uint8Array): Promise<number | null>;
  readSync(target: Uint8Array): number | null;
}

/** Each write gives the number of bytes that it took. */
export interface StandardStream {
  write(bytes: Uint8Array): Promise<number>;
  writeSync(bytes: Uint8Array): number;
  isTerminal(): boolean;
}

export interface OpenFile extends Readable, Disposable {
  write(bytes: Uint8Array): Promise<number>;
  /** 0 counts from the start of the file. */
  seekSync(position: number, from: 0): number;
  statSync(): FileInfo;
  sync(): Promise<void>;
  close(): void;
}

export type Signal = "SIGHUP" | "SIGINT" | "SIGQUIT" | "SIGTERM" | "SIGBREAK";

export interface System {
  readonly args: readonly string[];
  readonly pid: number;
  readonly build: { readonly os: string };
  readonly errors: Record<
    | "IsADirectory"
    | "NotCapable"
    | "NotFound"
    | "PermissionDenied"
    | "WouldBlock",
    new () => Error
  >;
  readonly stdin: Readable;
  readonly stdout: StandardStream;
  readonly stderr: StandardStream;
  consoleSize(): { columns: number };
  exit(code: number): never;
  addSignalListener(signal: Signal, listener: () => void): void;
  removeSignalListener(signal: Signal, listener: () => void): void;

  open(path: string, options?: OpenOptions): Promise<OpenFile>;
  openSync(path: string, options?: OpenOptions): OpenFile;
  makeTempFile(options: { prefix: string }): Promise<string>;
  readTextFileSync(path: string): string;
  readDirSync(path: string): Iterable<{ name: string; isSymlink: boolean }>;
  readLinkSync(path: string): string;
  realPathSync(path: string): string;
  statSync(path: string): FileInfo;
  chmodSync(path: string, mode: number): void;
  rename(from: string, to: string): Promise<void>;
  removeSync(path: string): void;
}
