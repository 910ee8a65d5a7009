import { isStream } from "../../base/cancel.ts";
import { DualmeansError } from "../../base/errors.ts";
import { damaged, sentences } from "../../base/text/messages.ts";
import type { Frame } from "../../base/types/frame.ts";
import type { Model } from "../../base/types/model.ts";
import type { BatchLike, TableLike } from "../../base/types/source.ts";
import { batchFramer } from "../arrow/batch_frames.ts";
import { METADATA_KEYS } from "../arrow/marks.ts";
import { type BatchShape, isBatch, isTable } from "../arrow/shapes.ts";
import {
  ByteReader,
  type RandomAccess,
  startsWith,
} from "../bytes/byte_reader.ts";
import { checkSaved } from "./check_saved.ts";
import { checkVersion, parseObject, refuseModel } from "./format.ts";
import { HOW_TO_SAVE, modelFromFrames } from "./from_frames.ts";

const BINARY_STARTS = ["ARROW1", "\xff\xff\xff\xff", "PAR1"];

/**
 * An Arrow, Parquet or JSON file as bytes, a `Blob`, a `Response` or a stream;
 * JSON text; or the centers as batches, at once or as they come.
 */
export type SavedModel =
  | Uint8Array
  | ArrayBuffer
  | Blob
  | Response
  | string
  | TableLike
  | BatchLike
  | readonly BatchLike[]
  | ReadableStream<BatchLike | Uint8Array>
  | AsyncIterable<BatchLike | Uint8Array>;

/** Text that is more likely the place of a model than its content. */
const PATH = /^[^{\n]+\.(arrows?|feather|parquet|json)$/i;
const HOW_TO_OPEN = "pass the file's bytes rather than its path";

function fromText(text: string, origin: string): Model {
  if (!/^\s*\{/.test(text)) {
    const fault = "its content is neither Arrow, Parquet nor a JSON object";
    refuseModel(origin, fault, PATH.test(text) ? HOW_TO_OPEN : HOW_TO_SAVE);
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

function refuseKind(origin: string): never {
  const fault = "it is not bytes, text or record batches";
  return refuseModel(origin, fault, HOW_TO_SAVE);
}

async function fromStream(
  items: AsyncIterable<unknown>,
  origin: string,
): Promise<Model> {
  if (isStream(items) && items.locked) {
    refuseModel(
      origin,
      "its stream is in use or was read before",
      "open a new one",
    );
  }
  const chunks: Uint8Array<ArrayBuffer>[] = [], batches: BatchShape[] = [];
  for await (const item of items) {
    if (item instanceof Uint8Array) chunks.push(new Uint8Array(item));
    else batches.push(isBatch(item) ? item : refuseKind(origin));
    // Rows given by mistake are refused without being read to their end.
    if (batches[0] && !batches[0].schema.metadata?.has(METADATA_KEYS.model)) {
      break;
    }
  }
  return await decode(chunks.length > 0 ? new Blob(chunks) : batches, origin);
}

function bodyOf(
  response: Response,
  origin: string,
): AsyncIterable<unknown> | Blob {
  if (response.ok) return response.body ?? new Blob();
  throw new DualmeansError(
    "IO_FAILED",
    sentences(
      `the request for ${origin} failed with status ${response.status}`,
      "check its address",
    ),
  );
}

async function decode(saved: unknown, origin: string): Promise<Model> {
  if (typeof saved === "string") return fromText(saved, origin);
  if (saved instanceof Response) return decode(bodyOf(saved, origin), origin);
  if (saved instanceof Blob) return decode(await saved.arrayBuffer(), origin);
  if (saved instanceof ArrayBuffer) {
    return decode(new Uint8Array(saved), origin);
  }
  if (!isTable(saved) && Symbol.asyncIterator in Object(saved)) {
    return fromStream(saved as AsyncIterable<unknown>, origin);
  }
  if (saved instanceof Uint8Array) {
    if (BINARY_STARTS.some((start) => startsWith(saved, start))) {
      return modelFromFrames(binaryFrames(saved, origin), origin);
    }
    // Windows PowerShell redirects output as UTF-16.
    const encoding = startsWith(saved, "\xff\xfe") ? "utf-16le" : "utf-8";
    return fromText(new TextDecoder(encoding).decode(saved), origin);
  }
  const batches: unknown[] = [isTable(saved) ? saved.batches : saved].flat();
  if (!batches.every(isBatch)) refuseKind(origin);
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
    if (!(cause instanceof DualmeansError) || cause.code === "IO_FAILED") {
      throw cause;
    }
    throw new DualmeansError("INVALID_MODEL", cause.message, { cause });
  }
}
