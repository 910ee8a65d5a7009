import { DualmeansError } from "../../base/errors.ts";
import { damaged } from "../../base/text/messages.ts";
import type { Frame } from "../../base/types/frame.ts";
import type { Model } from "../../base/types/model.ts";
import type { BatchLike, TableLike } from "../../base/types/source.ts";
import { batchFramer } from "../arrow/batch_frames.ts";
import { isBatch, isTable } from "../arrow/shapes.ts";
import {
  ByteReader,
  type RandomAccess,
  startsWith,
} from "../bytes/byte_reader.ts";
import { checkSaved } from "./check_saved.ts";
import { checkVersion, parseObject, refuseModel } from "./format.ts";
import { HOW_TO_SAVE, modelFromFrames } from "./from_frames.ts";

const BINARY_STARTS = ["ARROW1", "\xff\xff\xff\xff", "PAR1"];

/** The bytes of an Arrow, Parquet or JSON file, JSON text, or the centers as batches. */
export type SavedModel =
  | Uint8Array
  | string
  | TableLike
  | BatchLike
  | readonly BatchLike[];

function fromText(text: string, origin: string): Model {
  if (!/^\s*\{/.test(text)) {
    const fault = "its content is neither Arrow, Parquet nor a JSON object";
    refuseModel(origin, fault, HOW_TO_SAVE);
  }
  // `JSON.stringify(model)` writes no version 1.
  const { formatVersion = 1, ...fields } = parseObject(text.trim(), origin);
  checkVersion(formatVersion, origin);
  return checkSaved(
    formatVersion === 1 ? fields : { formatVersion, ...fields },
    origin,
  );
}

export function inMemory(bytes: Uint8Array, origin: string): RandomAccess {
  return {
    size: bytes.length,
    readAt(position, target) {
      const end = position + target.length;
      if (position < 0 || end > bytes.length) {
        throw damaged(origin, "it is cut off");
      }
      return Promise.resolve(target.set(bytes.subarray(position, end)));
    },
  };
}

async function* binaryFrames(
  bytes: Uint8Array,
  origin: string,
): AsyncGenerator<Frame> {
  if (startsWith(bytes, "PAR1")) {
    const { parquetFrames } = await import("../parquet/parquet_frames.ts");
    return yield* parquetFrames(inMemory(bytes, origin), origin);
  }
  const ipc = await import("../ipc/ipc_frames.ts");
  yield* startsWith(bytes, "ARROW1")
    ? ipc.ipcFileFrames(inMemory(bytes, origin), origin)
    // The checksum tells whether a stream without its end marker is whole.
    : ipc.ipcStreamFrames(ByteReader.of(bytes), origin, { warn() {} });
}

function decode(saved: unknown, origin: string): Model | Promise<Model> {
  if (typeof saved === "string") return fromText(saved, origin);
  if (saved instanceof Uint8Array) {
    if (BINARY_STARTS.some((start) => startsWith(saved, start))) {
      return modelFromFrames(binaryFrames(saved, origin), origin);
    }
    // Windows PowerShell redirects output as UTF-16.
    const encoding = startsWith(saved, "\xff\xfe") ? "utf-16le" : "utf-8";
    return fromText(new TextDecoder(encoding).decode(saved), origin);
  }
  const batches: unknown[] = [isTable(saved) ? saved.batches : saved].flat();
  if (!batches.every(isBatch)) {
    const fault = "it is not bytes, text or record batches";
    refuseModel(origin, fault, HOW_TO_SAVE);
  }
  return modelFromFrames(batches.map(batchFramer(origin)), origin);
}

/** Opens a saved model, which messages call `origin`. */
export async function readNamedModel(
  saved: SavedModel,
  origin: string,
): Promise<Model> {
  try {
    return await decode(saved, origin);
  } catch (cause) {
    if (!(cause instanceof DualmeansError)) throw cause;
    throw new DualmeansError("INVALID_MODEL", cause.message, { cause });
  }
}
