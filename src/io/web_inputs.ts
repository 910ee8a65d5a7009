// Opens the sources that every runtime has: bytes, blobs, streams and URLs.

import { untilAborted } from "../base/cancel.ts";
import { DualmeansError } from "../base/errors.ts";
import { damaged } from "../base/text/messages.ts";
import type { ByteSource } from "../base/types/source.ts";
import { ByteReader, type RandomAccess } from "../formats/bytes/byte_reader.ts";
import { openedInput, seekableInput } from "./byte_inputs.ts";
import { bodyOf, download, nameOfUrl, sizeOf } from "./download.ts";
import type { InputFile, OpenInput } from "./listing.ts";

function viewed(bytes: Uint8Array): RandomAccess {
  return {
    size: bytes.length,
    readAt: (position, target) =>
      Promise.resolve(
        target.set(bytes.subarray(position, position + target.length)),
      ),
  };
}

function sliced(blob: Blob, origin: string): RandomAccess {
  return {
    size: blob.size,
    async readAt(position, target) {
      const part = blob.slice(position, position + target.length);
      const bytes = new Uint8Array(await part.arrayBuffer());
      if (bytes.length < target.length) throw damaged(origin, "it is cut off");
      target.set(bytes);
    },
  };
}

async function* onlyBytes(
  chunks: AsyncIterable<unknown>,
): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    if (ArrayBuffer.isView(chunk)) {
      yield new Uint8Array(chunk.buffer, chunk.byteOffset, chunk.byteLength);
      continue;
    }
    throw new DualmeansError(
      "INVALID_SOURCE",
      typeof chunk === "string"
        ? "The stream holds text, not bytes. Pass it before it is decoded."
        : "The stream holds no bytes. Pass rows to rowsToBatches() instead.",
    );
  }
}

/** The input cancels its stream when it is disposed of, or amid a read by the signal. */
function openStream(
  origin: string,
  stream: ReadableStream<unknown> | AsyncIterable<unknown>,
  size: number | null,
  signal: AbortSignal,
): OpenInput {
  const closing = new AbortController();
  const reader = ByteReader.from(
    onlyBytes(untilAborted(stream, AbortSignal.any([signal, closing.signal]))),
  );
  return openedInput(origin, reader, size, null, () => closing.abort());
}

function held(origin: string, bytes: RandomAccess) {
  const open = () => Promise.resolve(seekableInput(origin, bytes));
  return { isPipe: false, size: bytes.size, open };
}

function describe(source: ByteSource) {
  if (typeof source === "string" || source instanceof URL) {
    const open = async (signal: AbortSignal) => {
      const { origin, chunks, size } = await download(source, signal);
      return openStream(origin, chunks, size, signal);
    };
    return { isPipe: false, size: null, open };
  }
  if (source instanceof Blob) {
    const origin = (source as Partial<File>).name || "the blob";
    return held(origin, sliced(source, origin));
  }
  const given = source instanceof ArrayBuffer ? new Uint8Array(source) : source;
  if (given instanceof Uint8Array) return held("the input", viewed(given));
  // deno-lint-ignore require-await
  const open = async (signal: AbortSignal) => {
    if (!("bodyUsed" in given)) {
      return openStream("the input", given, null, signal);
    }
    const origin = given.url ? nameOfUrl(given.url) : "the response";
    return openStream(origin, bodyOf(given, origin), sizeOf(given), signal);
  };
  return { isPipe: true, size: null, open };
}

/** Any source but a path, as one of a run's inputs. */
export function webFile(source: ByteSource): InputFile {
  return { ...describe(source), partitions: [], isFound: false };
}
