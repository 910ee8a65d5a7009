// An open Parquet file: its schema, and any column of any run of rows as Arrow.

import { Buffer } from "node:buffer";
import {
  arrow,
  type Data,
  DataType,
  type Field,
  Vector,
} from "../../../base/deps/arrow.ts";
import type { FileMetaData, RowGroup } from "../../../base/deps/hyparquet.ts";
import { decoding } from "../../../base/text/messages.ts";
import { type RandomAccess, viewOf } from "../../bytes/byte_reader.ts";
import { decodeHeader } from "../../ipc/header.ts";
import type { Slots } from "../pages/data_page.ts";
import { Desks } from "../pages/desks.ts";
import { LeafReader } from "../pages/leaf_reader.ts";
import { PageFile, READ_BYTES } from "../pages/page_file.ts";
import { ARROW_SCHEMA_KEY, SPARK_SCHEMA_KEY } from "./stored_field.ts";
import { assemble } from "./assemble.ts";
import { chunkOf, readMetadata } from "./footer.ts";
import { hasNanoseconds } from "./int96.ts";
import { leafData } from "./leaf_data.ts";
import { type Node, SchemaReader } from "./schema.ts";

const SCANNED_ROWS = 65_536;

/** Some rows of one row group. */
export interface Span {
  readonly group: RowGroup;
  readonly start: number;
  readonly rows: number;
  /** The rows from `start` on that are worth decoding at once. */
  readonly ahead: number;
}

/** The Arrow fields that a file notes. They only refine, so damage is ignored. */
async function readHints(text: string | undefined): Promise<(Field | null)[]> {
  if (!text) return [];
  const message = new Uint8Array(Buffer.from(text, "base64"));
  const header = await decodeHeader(
    message.subarray(message[3] === 255 ? 8 : 4),
    "",
  )
    .catch(() => ({}));
  return "schema" in header
    ? header.schema.fields.map(({ decoded }) => decoded)
    : [];
}

/** One read of a small file costs less than two for each of its pages. */
async function heldIfSmall(file: RandomAccess): Promise<RandomAccess> {
  if (file.size > READ_BYTES) return file;
  const bytes = new Uint8Array(file.size);
  await file.readAt(0, bytes);
  return {
    size: file.size,
    readAt(position, target) {
      const end = position + target.length;
      if (position < 0 || end > file.size) return file.readAt(position, target);
      return Promise.resolve(target.set(bytes.subarray(position, end)));
    },
  };
}

function leavesOf(node: Node): Node[] {
  if (node.children.length > 0) return node.children.flatMap(leavesOf);
  return DataType.isStruct(node.field.type) ? [] : [node];
}

export class ParquetFile {
  readonly groups: readonly RowGroup[];
  /** The file's keys and values, without its Arrow schema. */
  readonly metadata: Map<string, string>;
  schema!: SchemaReader;
  readonly #origin: string;
  readonly #pages: PageFile;
  readonly #desks = new Desks();
  readonly #readers: LeafReader[] = [];
  readonly #categories = new Map<Node, { group: RowGroup; values?: Vector }>();
  #queue: Promise<unknown> = Promise.resolve();

  private constructor(footer: FileMetaData, pages: PageFile, origin: string) {
    const entries = footer.key_value_metadata ?? [];
    this.metadata = new Map(
      entries.map(({ key, value }) => [key ?? "", value ?? ""]),
    );
    this.groups = footer.row_groups;
    this.#pages = pages;
    this.#origin = origin;
  }

  static async open(input: RandomAccess, origin: string): Promise<ParquetFile> {
    const file = await heldIfSmall(input);
    const { metadata: footer, start } = await readMetadata(file, origin);
    const opened = new ParquetFile(footer, new PageFile(file, start), origin);
    const hints = await readHints(opened.metadata.get(ARROW_SCHEMA_KEY));
    opened.metadata.delete(ARROW_SCHEMA_KEY);
    await decoding(origin, "its schema", async () => {
      opened.schema = new SchemaReader(footer, hints);
      // Spark has only microseconds, and an Arrow writer states its unit.
      if (hints.length > 0 || opened.metadata.has(SPARK_SCHEMA_KEY)) return;
      const units = await opened.#findNanoseconds();
      if (units.size > 0) {
        opened.schema = new SchemaReader(footer, hints, units);
      }
    });
    return opened;
  }

  /** One column, which lasts until it is read again. Calls take turns. */
  column(node: Node, span: Span): Promise<Data> {
    const result = this.#queue.then(() => this.#assemble(node, span));
    this.#queue = result.catch(() => {});
    return result;
  }

  async #assemble(node: Node, span: Span): Promise<Data> {
    const read = new Map<number, Slots>(), { leaves } = this.schema;
    for (const { leaf } of leavesOf(node)) {
      read.set(leaf, await this.#read(leaf, span));
    }
    const data = assemble(
      node,
      (i) => ({ slots: read.get(i)!, leaf: leaves[i] }),
    );
    await this.#addCategories(node, data, span.group);
    return data;
  }

  async #read(
    leaf: number,
    { group, start, rows, ahead }: Span,
  ): Promise<Slots> {
    const { leaves } = this.schema;
    const reader = this.#readers[leaf] ??= new LeafReader(
      leaves[leaf],
      this.#pages,
      this.#desks,
    );
    const slots = await reader.read(
      chunkOf(group, leaves, leaf, this.#origin),
      start,
      rows,
      ahead,
    );
    if (start + rows === Number(group.num_rows) && !reader.isAtEnd) {
      throw new Error("it has more rows than its footer says");
    }
    return slots;
  }

  /** Only its dictionary has the order and the unused values of a categorical text. */
  async #addCategories(node: Node, data: Data, group: RowGroup): Promise<void> {
    for (const [i, child] of node.children.entries()) {
      await this.#addCategories(child, data.children[i], group);
    }
    if (!DataType.isDictionary(node.declared.type) || !data.valueOffsets) {
      return;
    }
    if (this.#categories.get(node)?.group !== group) {
      const stored = await this.#readers[node.leaf].categories();
      const nulls = { length: stored?.count ?? 0, nullCount: 0 };
      const values = stored &&
        new Vector([leafData(stored, data.type, nulls, false)]);
      this.#categories.set(node, { group, values });
    }
    data.dictionary = this.#categories.get(node)!.values;
  }

  /** The INT96 leaves that microseconds would round. */
  async #findNanoseconds(): Promise<Map<number, arrow.TimeUnit>> {
    const units = new Map<number, arrow.TimeUnit>();
    for (const [leaf, { type }] of this.schema.leaves.entries()) {
      // Damage matters only once the column is asked for.
      if (
        type === "INT96" && await this.#hasNanoseconds(leaf).catch(() => false)
      ) {
        units.set(leaf, arrow.TimeUnit.NANOSECOND);
      }
    }
    return units;
  }

  async #hasNanoseconds(leaf: number): Promise<boolean> {
    for (const group of this.groups) {
      for (const span of spansOf(group, SCANNED_ROWS)) {
        const { values } = await this.#read(leaf, span);
        if (hasNanoseconds(viewOf(values.bytes.content))) return true;
      }
    }
    return false;
  }
}

/** Cuts a row group into spans of at most `most` rows, decoded `together` at a time. */
export function* spansOf(
  group: RowGroup,
  most: number,
  together = 1,
): Generator<Span> {
  const total = Number(group.num_rows);
  for (let start = 0; start < total; start += most) {
    const left = total - start;
    yield {
      group,
      start,
      rows: Math.min(most, left),
      ahead: Math.min(most * together, left),
    };
  }
}
