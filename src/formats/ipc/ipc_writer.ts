// Writes rows as Arrow IPC. The input's bytes are passed on, so its
// columns may have any type and keep their compression.

import { Field } from "../../base/deps/arrow.ts";
import {
  BatchHeader,
  DictionaryHeader,
  MessageHeader,
  MetadataVersion,
} from "../../base/deps/arrow_ipc.ts";
import type { Labels } from "../../base/types/labels.ts";
import { labelColumns } from "../arrow/label_columns.ts";
import type { ColumnSource } from "../arrow/typed_frame.ts";
import { fieldType } from "../arrow/types.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import {
  type Layout,
  refuseChange,
  type RowWriter,
} from "../frames/row_writer.ts";
import { appendColumns, padded } from "./append_columns.ts";
import { BatchDictionaries } from "./batch_dictionaries.ts";
import type { DictionaryMessage, IpcFrame } from "./ipc_frames.ts";
import {
  type Block,
  type Encode,
  encodeFooter,
  encodeHeader,
  END_OF_STREAM,
  extendSchema,
  versionOf,
} from "./ipc_messages.ts";
import type { IpcSchema } from "./schema.ts";
import { toIpc } from "./to_ipc.ts";

const MAGIC = new TextEncoder().encode("ARROW1");

/** What must be equal for two schemas' batches to follow one another. */
function describe({ fields, raw, dictionaryTypes }: IpcSchema): string[] {
  const columns = fields.map(({ name, type, decoded }, i) => {
    const nulls = raw.fields(i)!.nullable() ? "" : ", not null";
    return `${JSON.stringify(name)} (${
      decoded ? fieldType(decoded) : `${type}${nulls}`
    })`;
  });
  const buffers = fields.reduce((sum, { extent }) => sum + extent.buffers, 0);
  const ids = [...dictionaryTypes.keys()];
  return [
    ...columns,
    `no more columns (${buffers} buffers, dictionaries [${ids}])`,
  ];
}

/** Equal bodies are not enough, as padding looks like more values of 0. */
function isSameDictionary(a: DictionaryMessage, b: DictionaryMessage): boolean {
  const layoutOf = ({ dictionary: { data } }: DictionaryMessage) =>
    JSON.stringify([data.nodes, data.buffers, data.compression]);
  return layoutOf(a) === layoutOf(b) && a.body.length === b.body.length &&
    a.body.every((byte, i) => byte === b.body[i]);
}

export class ArrowWriter implements RowWriter {
  readonly #layout: Layout;
  readonly #columns: ColumnSource;
  /** Null for a stream, which has no footer to list them in. */
  readonly #blocks: { dictionaries: Block[]; batches: Block[] } | null;
  /** Per id: a file's dictionary so far, and how much this input has repeated. */
  readonly #dictionaries = new Map<
    number,
    { parts: DictionaryMessage[]; seen: number }
  >();
  readonly #batchDictionaries: BatchDictionaries;
  #schema: { encode: Encode; columns: string[]; last: IpcSchema } | undefined;
  #version = MetadataVersion.V5;
  #position = 0;

  constructor(layout: Layout, columns: ColumnSource, isStream: boolean) {
    this.#layout = layout;
    this.#columns = columns;
    this.#batchDictionaries = new BatchDictionaries(isStream);
    this.#blocks = isStream ? null : { dictionaries: [], batches: [] };
  }

  async *write(input: InputFrame, labels?: Labels): AsyncGenerator<Uint8Array> {
    const frame = input.format === "batch"
      ? await this.#batchDictionaries.toIpc(input, this.#columns)
      : await toIpc(input, this.#columns, labels !== undefined);
    const added = labelColumns(this.#layout.added, labels);
    if (!this.#schema) {
      const fields = added.map(([name, { type }]) =>
        new Field(name, type, true)
      );
      yield* this.#begin(frame.schema, fields);
    }
    this.#checkSchema(frame);
    if (frame.rows === 0) return;
    for (const message of frame.dictionaries) {
      if (this.#blocks && this.#isRepeat(message, frame)) continue;
      yield* this.#message(
        MessageHeader.DictionaryBatch,
        (builder) => DictionaryHeader.encode(builder, message.dictionary),
        padded(message.body),
        this.#blocks?.dictionaries,
      );
    }
    const { header, body } = appendColumns(
      frame,
      added.map(([, data]) => data),
    );
    yield* this.#message(
      MessageHeader.RecordBatch,
      (builder) => BatchHeader.encode(builder, header),
      body,
      this.#blocks?.batches,
    );
  }

  *end(): Generator<Uint8Array> {
    yield END_OF_STREAM;
    if (!this.#blocks) return;
    const { dictionaries, batches } = this.#blocks;
    const { encode } = this.#schema!;
    yield* encodeFooter(this.#version, encode, dictionaries, batches);
    yield MAGIC;
  }

  *#begin(schema: IpcSchema, added: Field[]): Generator<Uint8Array> {
    const encode = extendSchema(schema, added);
    this.#schema = { encode, columns: describe(schema), last: schema };
    this.#version = versionOf(schema);
    for (const part of this.#blocks ? padded(MAGIC) : []) {
      this.#position += part.length;
      yield part;
    }
    yield* this.#message(MessageHeader.Schema, encode, []);
  }

  *#message(
    type: MessageHeader,
    encode: Encode,
    body: Uint8Array[],
    blocks?: Block[],
  ): Generator<Uint8Array> {
    const bodyLength = body.reduce((sum, part) => sum + part.length, 0);
    const header = encodeHeader(this.#version, type, encode, bodyLength);
    const headerLength = header.length;
    blocks?.push({ start: this.#position, headerLength, bodyLength });
    this.#position += headerLength + bodyLength;
    yield header;
    yield* body;
  }

  #checkSchema({ schema, origin }: IpcFrame): void {
    const known = this.#schema!;
    if (schema === known.last) return;
    known.last = schema;
    const columns = describe(schema);
    const at = columns.findIndex((column, i) => column !== known.columns[i]);
    if (at < 0) return;
    refuseChange(
      `${origin} has ${columns[at]} where ${this.#layout.first.origin} has ` +
        known.columns[at],
      "write each input on its own, or write CSV or JSON",
    );
  }

  /** A file may extend a dictionary, but not replace it with another. */
  #isRepeat(message: DictionaryMessage, frame: IpcFrame): boolean {
    const { dictionary } = message;
    const known = this.#dictionaries.get(dictionary.id) ??
      { parts: [], seen: 0 };
    this.#dictionaries.set(dictionary.id, known);
    if (!dictionary.isDelta) known.seen = 0;
    const before = known.parts.at(known.seen++);
    if (!before) known.parts.push(message);
    else if (!isSameDictionary(before, message)) {
      refuseChange(
        `a dictionary is replaced at ${frame.locate(0)}, which an Arrow file ` +
          "cannot hold",
        "write a stream: end the output's name in .arrows, or give " +
          'writeBatches() the format "arrow-stream"',
      );
    }
    return before !== undefined;
  }
}
