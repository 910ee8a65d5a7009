// Gathers one leaf's part of a row group, and has hyparquet-writer encode it.

import type { Vector } from "../../../base/deps/arrow.ts";
import type {
  ColumnChunk,
  SchemaElement,
} from "../../../base/deps/hyparquet.ts";
import {
  type ByteWriter,
  snappyCompress,
  writeColumn,
  writeDataPageV2,
  writeDictionaryPage,
} from "../../../base/deps/hyparquet_writer.ts";
import { bytesOf } from "../../arrow/byte_values.ts";
import { Bytes, Values, VARYING } from "../pages/buffers.ts";
import { annotationOf, widthOf } from "../read/leaf_types.ts";
import { chunkFrom, type Encoding, PAGE_BYTES, writeFloats } from "./chunks.ts";

/** About what a value costs while the library has it as an object. */
const OBJECT_BYTES = 64;
/** The library packs keys of up to 24 bits. */
const MAX_CATEGORIES = 2 ** 23;

const ARRAYS = {
  INT32: Int32Array,
  INT64: BigInt64Array,
  FLOAT: Float32Array,
  DOUBLE: Float64Array,
};

/** A call takes only so many arguments. */
const KEY_STEP = 8192;

/** One character per byte, as a Map compares only strings by their content. */
function keyOf(bytes: Uint8Array): string {
  if (bytes.length <= KEY_STEP) {
    return Reflect.apply(String.fromCharCode, null, bytes);
  }
  let key = "";
  for (let at = 0; at < bytes.length; at += KEY_STEP) {
    key += keyOf(bytes.subarray(at, at + KEY_STEP));
  }
  return key;
}

export class LeafWriter {
  readonly values = new Values();
  readonly #repetitions = new Bytes();
  readonly #definitions = new Bytes();
  readonly #path: SchemaElement[];
  readonly #element: SchemaElement;
  readonly #isRepeated: boolean;
  readonly #maxDefinition: number;
  /** The dictionaries of categorical text, whose order pandas takes from the file. */
  readonly #categories = new Map<string, number>();
  #lastDictionary: Vector | undefined;

  /** `path` leads from the schema's root to the leaf. */
  constructor(
    path: SchemaElement[],
    maxRepetition: number,
    maxDefinition: number,
  ) {
    this.#path = path;
    this.#element = path.at(-1)!;
    this.#isRepeated = maxRepetition > 0;
    this.#maxDefinition = maxDefinition;
    this.values.reset(widthOf(this.#element));
  }

  /** The memory that its gathered rows take, now or when they are encoded. */
  get size(): number {
    const slots = this.#definitions.length, { bytes, count } = this.values;
    const objects = this.#element.type!.endsWith("BYTE_ARRAY") ? count : 0;
    return bytes.length + slots * (count < slots ? 16 : 2) +
      objects * OBJECT_BYTES;
  }

  /** Adds slots that differ only in that the first has its own repetition level. */
  addLevels(
    count: number,
    first: number,
    repetition: number,
    definition: number,
  ): void {
    const at = this.#definitions.grow(count);
    this.#definitions.array.fill(definition, at, at + count);
    if (!this.#isRepeated) return;
    this.#repetitions.grow(count);
    this.#repetitions.array.fill(repetition, at + 1, at + count)[at] = first;
  }

  addCategories(dictionary: Vector): void {
    if (this.values.width !== VARYING || dictionary === this.#lastDictionary) {
      return;
    }
    this.#lastDictionary = dictionary;
    for (const part of dictionary.data) {
      const bytesAt = bytesOf(part);
      for (let i = 0; i < part.length; i++) {
        if (part.getValid(i)) this.#categoryOf(bytesAt(i));
      }
    }
  }

  /** Writes what has been gathered, and forgets it. */
  flush(writer: ByteWriter): ColumnChunk {
    const { name, type, type_length, repetition_type } = this.#element;
    const present = this.#presentValues();
    const isFloat = present instanceof Float32Array ||
      present instanceof Float64Array;
    const encoding: Encoding = {
      writer,
      column: {
        columnName: name,
        // Without annotations, the library converts nothing.
        element: { name, type, type_length, repetition_type },
        schemaPath: this.#path as Encoding["column"]["schemaPath"],
        codec: "SNAPPY",
        compressors: { SNAPPY: snappyCompress },
        // Its statistics compare signed numbers.
        stats: this.#path.length === 2 && type! in ARRAYS &&
          !annotationOf(this.#element).startsWith("UINT"),
        encoding: type === "BOOLEAN" ? "PLAIN" : undefined,
        pageSize: PAGE_BYTES,
        dictionarySize: PAGE_BYTES,
        columnIndex: false,
        offsetIndex: false,
      },
      pageData: {
        values: isFloat ? [] : this.#withNulls(present) as unknown[],
        // It only indexes and slices the levels.
        definitionLevels: this.#definitions.content as unknown as number[],
        repetitionLevels: this.#repetitions.content as unknown as number[],
        maxDefinitionLevel: this.#maxDefinition,
      },
    };
    const { size } = this.#categories;
    const chunk = isFloat
      ? writeFloats(
        encoding,
        present,
        this.#definitions.content,
        this.#repetitions.content,
      )
      : size > 0 && size < MAX_CATEGORIES
      ? this.#writeCoded(encoding)
      : writeColumn(encoding).chunk;
    this.values.reset(this.values.width);
    this.#definitions.length = this.#repetitions.length = 0;
    this.#categories.clear();
    this.#lastDictionary = undefined;
    return chunk;
  }

  #categoryOf(bytes: Uint8Array): number {
    const key = keyOf(bytes), known = this.#categories;
    if (!known.has(key)) known.set(key, known.size);
    return known.get(key)!;
  }

  #presentValues(): ArrayLike<unknown> {
    const { count, width, ends, bytes: { content } } = this.values,
      { type } = this.#element;
    if (type === "BOOLEAN") return Array.from(content, Boolean);
    const Numbers = ARRAYS[type as keyof typeof ARRAYS];
    if (Numbers) return new Numbers(content.buffer, 0, count);
    const endOf = (i: number) =>
      width === VARYING ? ends[i] ?? 0 : (i + 1) * width;
    return Array.from(
      { length: count },
      (_, i) => content.subarray(endOf(i - 1), endOf(i)),
    );
  }

  #withNulls(present: ArrayLike<unknown>): ArrayLike<unknown> {
    const levels = this.#definitions.content;
    if (present.length === levels.length) return present;
    let at = 0;
    return Array.from(
      levels,
      (level) => level === this.#maxDefinition ? present[at++] : null,
    );
  }

  #writeCoded(whole: Encoding): ColumnChunk {
    const { writer, column, pageData } = whole;
    const values = (pageData.values as (Uint8Array | null)[]).map((it) =>
      it && this.#categoryOf(it)
    );
    const dictionary = [...this.#categories.keys()].map((key) =>
      new Uint8Array(key.length).map((_, i) => key.charCodeAt(i))
    );
    const start = writer.offset;
    let size = writeDictionaryPage(writer, column, dictionary);
    const keysStart = writer.offset, encoding = "RLE_DICTIONARY";
    size += writeDataPageV2({
      writer,
      column,
      encoding,
      pageData: { ...pageData, values },
    });
    return chunkFrom(whole, start, size, {
      encodings: ["PLAIN", encoding],
      dictionary_page_offset: BigInt(start),
      data_page_offset: BigInt(keysStart),
    });
  }
}
