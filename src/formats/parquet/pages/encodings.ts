// Decodes the values of a page, as many at a time as are asked for.

import {
  alpDecode,
  deltaBinaryUnpack,
  type Encoding,
  readVarInt,
  type SchemaElement,
} from "../../../base/deps/hyparquet.ts";
import { viewOf } from "../../bytes/byte_reader.ts";
import { Bytes, copyBytes, type Values, VARYING } from "./buffers.ts";
import { Hybrid } from "./hybrid.ts";

/** Adds the page's next `count` values to `out`. */
export type Decoder = (count: number, out: Values) => void;

type Cursor = { view: DataView; offset: number };

/** Where an ALP page states how many values it has. */
const ALP_COUNT_OFFSET = 3;

function cutOff(): never {
  throw new Error("a page has too few values");
}

/** Gives where each next part starts among `total` things. */
function counter(total: number): (count: number) => number {
  let next = 0;
  return (count) => (next += count) > total ? cutOff() : next - count;
}

function plainFixed({ buffer, byteOffset, byteLength }: ArrayBufferView) {
  const advance = counter(byteLength);
  return (count: number, out: Values) => {
    const length = count * out.width, start = byteOffset + advance(length);
    out.addFixed(count).set(new Uint8Array(buffer, start, length));
  };
}

function plainBooleans(bytes: Uint8Array): Decoder {
  const advance = counter(8 * bytes.length);
  return (count, out) => {
    const start = advance(count), target = out.addFixed(count);
    for (let i = 0, bit = start; i < count; i++, bit++) {
      target[i] = bytes[bit >>> 3] >>> (bit & 7) & 1;
    }
  };
}

function plainVarying(bytes: Uint8Array): Decoder {
  const view = viewOf(bytes);
  let at = 0;
  return (count, out) => {
    if (at + 4 * count > bytes.length) cutOff();
    const ends = out.addEnds(count);
    for (let i = 0; i < count; i++) {
      const length = view.getUint32(at, true);
      ends[i] = out.append(bytes, at + 4, length);
      at += 4 + length;
    }
  };
}

/** The first bytes of all values come first, then their second bytes, and so on. */
function byteStreams(bytes: Uint8Array, width: number): Decoder {
  const total = bytes.length / width, advance = counter(total);
  if (!Number.isInteger(total) || width < 0) cutOff();
  return (count, out) => {
    const start = advance(count), target = out.addFixed(count);
    for (let byte = 0; byte < width; byte++) {
      const from = byte * total + start;
      for (let i = 0; i < count; i++) {
        target[i * width + byte] = bytes[from + i];
      }
    }
  };
}

function deltas<T extends Int32Array | BigInt64Array>(
  cursor: Cursor,
  slots: number,
  Type: new (length: number) => T,
): T {
  const ahead = { ...cursor };
  const [, parts, count] = [0, 1, 2].map(() => readVarInt(ahead) >>> 0);
  if (count > slots || (count > 1 && parts > cursor.view.byteLength)) {
    throw new Error("a page has too many values");
  }
  const values = new Type(count);
  deltaBinaryUnpack(cursor, count, values);
  return values;
}

/** Lengths come first. With prefixes, each value begins as the one before does. */
function deltaBytes(bytes: Uint8Array, slots: number, hasPrefixes: boolean) {
  const cursor = { view: viewOf(bytes), offset: 0 };
  const prefixes = hasPrefixes ? deltas(cursor, slots, Int32Array) : [];
  const lengths = deltas(cursor, slots, Int32Array);
  const advance = counter(lengths.length), value = new Bytes();
  const advanceBytes = counter(bytes.length - cursor.offset);
  return (count: number, out: Values) => {
    const start = advance(count);
    const ends = out.width === VARYING ? out.addEnds(count) : null;
    for (let i = 0; i < count; i++) {
      const shared = prefixes[start + i] ?? 0, length = lengths[start + i];
      if (shared < 0 || shared > value.length) cutOff();
      const from = cursor.offset + advanceBytes(length);
      value.length = shared;
      value.grow(length);
      copyBytes(bytes, from, length, value.array, shared);
      if (ends) ends[i] = out.append(value.array, 0, value.length);
      else if (value.length === out.width) out.addFixed(1).set(value.content);
      else cutOff();
    }
  };
}

/** The decoder of a page that needs no dictionary, and has at most `slots` values. */
export function valueDecoder(
  bytes: Uint8Array,
  encoding: Encoding | undefined,
  { type, width }: { type: SchemaElement["type"]; width: number },
  slots: number,
): Decoder {
  const cursor = { view: viewOf(bytes), offset: 0 };
  if (encoding === "PLAIN") {
    if (type === "BOOLEAN") return plainBooleans(bytes);
    return width === VARYING ? plainVarying(bytes) : plainFixed(bytes);
  }
  if (encoding === "RLE" && type === "BOOLEAN") {
    const reader = new Hybrid(bytes.subarray(4), 1);
    return (count, out) => reader.read(out.addFixed(count));
  }
  if (encoding === "BYTE_STREAM_SPLIT") return byteStreams(bytes, width);
  if (encoding === "DELTA_BINARY_PACKED") {
    if (type === "INT32") return plainFixed(deltas(cursor, slots, Int32Array));
    if (type === "INT64") {
      return plainFixed(deltas(cursor, slots, BigInt64Array));
    }
  }
  if (encoding === "DELTA_BYTE_ARRAY") return deltaBytes(bytes, slots, true);
  if (encoding === "DELTA_LENGTH_BYTE_ARRAY") {
    return deltaBytes(bytes, slots, false);
  }
  if (encoding === "ALP") {
    const count = cursor.view.getUint32(ALP_COUNT_OFFSET, true);
    const values = alpDecode(cursor, Math.min(count, slots), type!);
    return plainFixed(values as Float32Array | Float64Array);
  }
  throw new Error(`${type} cannot have the encoding ${encoding}`);
}
