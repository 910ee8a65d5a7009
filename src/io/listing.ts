// The inputs of a run. They are listed once, so that every pass reads the same.

import type { ByteInput } from "../formats/bytes/byte_reader.ts";
import type { Placement } from "../formats/hive/partition_frames.ts";
import type { Meter } from "./meter.ts";

/** An input from when it is opened until it is disposed of. */
export interface OpenInput extends ByteInput, Disposable {
  /** The share of it that lies before the latest read; null if its size is unknown. */
  share(): number | null;
  /** Throws what its source threw, which a decoder may have taken for damage. */
  throwIfFailed(): void;
}

export interface InputFile extends Placement {
  /** Whether its bytes come only once. */
  readonly isPipe: boolean;
  /** In bytes, if that is known before it is opened. */
  readonly size: number | null;
  open(signal: AbortSignal): Promise<OpenInput>;
}

/** What some of the sources were found to hold. */
export interface Found {
  readonly files: readonly InputFile[];
  /** The real paths of the folders that were searched. */
  readonly folders: ReadonlySet<string>;
  /** The identities of the files that were found in them. */
  readonly found: ReadonlySet<string>;
}

export interface Listing extends Found {
  /** Whether all can be read again, as plain files can. */
  readonly canReopen: boolean;
  readonly meter: Meter;
}

export interface ListOptions {
  /** A model or a proof, which holds no rows even if it lies among them. */
  readonly besides?: string;
  warn?(message: string): void;
}
