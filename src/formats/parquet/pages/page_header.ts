// Parses the header of a page.

import {
  deserializeTCompactProtocol,
  type Encoding,
  Encodings,
  PageTypes,
} from "../../../base/deps/hyparquet.ts";
import { viewOf } from "../../bytes/byte_reader.ts";

export interface PageHeader {
  readonly type: typeof PageTypes[number] | undefined;
  /** Where the body lies in the file. */
  readonly start: number;
  readonly end: number;
  readonly unpackedSize: number;
  readonly crc?: number;
  /** Its values, with one for each null and each empty list. */
  readonly slots: number;
  readonly encoding: Encoding | undefined;
  /** In version 2: the bytes of repetition and of definition levels. */
  readonly levelSizes?: readonly [number, number];
  /** In version 1: how those levels are encoded. */
  readonly levelEncodings?: readonly [Encoding, Encoding];
  readonly isPacked: boolean;
}

function size(value: unknown): number {
  if (typeof value === "number" && value >= 0) return value;
  throw new Error("a page header has an impossible size");
}

/** The numbers of the fields are those of parquet.thrift. */
export function parseHeader(bytes: Uint8Array, position: number): PageHeader {
  const reader = { view: viewOf(bytes), offset: 0 };
  const page = deserializeTCompactProtocol(reader);
  const type = PageTypes[page.field_1], start = position + reader.offset;
  const v2 = type === "DATA_PAGE_V2" ? page.field_8 : undefined;
  const v1 = type === "DATA_PAGE" ? page.field_5 : page.field_7;
  return {
    type,
    start,
    end: start + size(page.field_3),
    unpackedSize: size(page.field_2),
    crc: page.field_4,
    slots: size((v2 ?? v1)?.field_1 ?? 0),
    encoding: Encodings[v2 ? v2.field_4 : v1?.field_2],
    levelSizes: v2 && [size(v2.field_6), size(v2.field_5)],
    levelEncodings: v1 && [Encodings[v1.field_4], Encodings[v1.field_3]],
    isPacked: v2?.field_7 !== false,
  };
}
