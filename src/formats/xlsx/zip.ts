// Reads the members of a zip archive as streams, through its directory.

import { crc32 } from "node:zlib";
import { checkLimit, damaged, quote } from "../../base/text/messages.ts";
import { ByteReader, type RandomAccess, viewOf } from "../bytes/byte_reader.ts";
import { refuseFormat } from "../bytes/detect_format.ts";
import { decodeText } from "../bytes/encodings.ts";
import { unpack } from "../bytes/unpack.ts";
import { MAX_METADATA_BYTES } from "../frames/limits.ts";

const END_RECORD = 0x06054b50;
const END_RECORD_BYTES = 22;
const ZIP64_LOCATOR = 0x07064b50;
const ZIP64_LOCATOR_BYTES = 20;
const ENTRY = 0x02014b50;
const ENTRY_BYTES = 46;
const LOCAL_HEADER_BYTES = 30;
const MAX_COMMENT_BYTES = 65_535;
const ZIP64_EXTRA = 1;
/** Stands for a size or position that is given in 64 bits elsewhere. */
const SEE_ZIP64 = 0xffffffff;
const STORED = 0;
const DEFLATED = 8;

export interface ZipMember {
  /** Unpacked, in bytes. */
  readonly size: number;
  chunks(): AsyncIterable<Uint8Array>;
}

interface Entry {
  readonly name: string;
  readonly method: number;
  readonly checksum: number;
  readonly size: number;
  readonly packedSize: number;
  readonly start: number;
}

const uint64 = (view: DataView, at: number) =>
  Number(view.getBigUint64(at, true));

async function readPart(file: RandomAccess, start: number, length: number) {
  if (start + length > file.size) throw new RangeError("past the end");
  return await ByteReader.within(file, start, file.size).take(length);
}

async function readDirectory(file: RandomAccess, origin: string) {
  const reach = ZIP64_LOCATOR_BYTES + END_RECORD_BYTES + MAX_COMMENT_BYTES;
  const length = Math.min(file.size, reach);
  const tail = viewOf(await readPart(file, file.size - length, length));
  let at = length - END_RECORD_BYTES;
  while (tail.getUint32(at, true) !== END_RECORD) at--;
  let size = tail.getUint32(at + 12, true),
    start = tail.getUint32(at + 16, true);
  at -= ZIP64_LOCATOR_BYTES;
  if (tail.getUint32(at, true) === ZIP64_LOCATOR) {
    const record = viewOf(await readPart(file, uint64(tail, at + 8), 56));
    [size, start] = [uint64(record, 40), uint64(record, 48)];
  }
  const what = `the size of the directory of ${origin}`;
  checkLimit(what, size, MAX_METADATA_BYTES, "save the sheet on its own");
  return await readPart(file, start, size);
}

function* entriesOf(directory: Uint8Array): Generator<Entry> {
  const view = viewOf(directory);
  const uint16 = (at: number) => view.getUint16(at, true);
  for (
    let at = 0;
    at < directory.length && view.getUint32(at, true) === ENTRY;
  ) {
    const nameEnd = at + ENTRY_BYTES + uint16(at + 28);
    const extrasEnd = nameEnd + uint16(at + 30);
    let extra = nameEnd;
    const [size, packedSize, start] = [24, 20, 42].map((offset) =>
      view.getUint32(at + offset, true)
    )
      .map((value, i, values) => {
        if (value !== SEE_ZIP64) return value;
        while (uint16(extra) !== ZIP64_EXTRA) extra += 4 + uint16(extra + 2);
        const before = values.slice(0, i).filter((it) => it === SEE_ZIP64);
        return uint64(view, extra + 4 + 8 * before.length);
      });
    const name = decodeText(directory.subarray(at + ENTRY_BYTES, nameEnd));
    const method = uint16(at + 10), checksum = view.getUint32(at + 16, true);
    yield { name, method, checksum, size, packedSize, start };
    at = extrasEnd + uint16(at + 32);
  }
}

async function* chunksOf(
  file: RandomAccess,
  { name, method, checksum, size, packedSize, start }: Entry,
  origin: string,
): AsyncGenerator<Uint8Array> {
  const broken = () => damaged(origin, `its part ${quote(name)} is damaged`);
  if (method !== STORED && method !== DEFLATED) {
    refuseFormat(
      origin,
      `packed with method ${method} of zip`,
      "save it again",
    );
  }
  if (start + LOCAL_HEADER_BYTES > file.size) throw broken();
  const local = viewOf(await readPart(file, start, LOCAL_HEADER_BYTES));
  start += LOCAL_HEADER_BYTES + local.getUint16(26, true) +
    local.getUint16(28, true);
  if (start + packedSize > file.size) throw broken();
  const packed = ByteReader.within(file, start, start + packedSize).chunks();
  const chunks = method === STORED ? packed : unpack(packed, "zip", origin);
  let seen = 0, sum = 0;
  for await (const chunk of chunks) {
    if ((seen += chunk.length) > size) throw broken();
    sum = crc32(chunk, sum);
    yield chunk;
  }
  if (seen < size || sum !== checksum) throw broken();
}

/** The members by their names in lower case. Read one at a time. */
export async function openZip(
  file: RandomAccess,
  origin: string,
): Promise<Map<string, ZipMember>> {
  try {
    const entries = entriesOf(await readDirectory(file, origin));
    return new Map(Array.from(entries, (entry) => [
      entry.name.replaceAll("\\", "/").toLowerCase(),
      { size: entry.size, chunks: () => chunksOf(file, entry, origin) },
    ]));
  } catch (error) {
    // Every position that leads outside the file or a record ends up here.
    if (!(error instanceof RangeError)) throw error;
    throw damaged(origin, "its zip directory is damaged or cut off", error);
  }
}
