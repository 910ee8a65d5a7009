// Decodes single columns of the batches under one schema.

import {
  arrow,
  type Data,
  type DataType,
  makeData,
  Vector,
} from "../../base/deps/arrow.ts";
import {
  type BatchHeader,
  CompressedVectorLoader,
  type DictionaryHeader,
} from "../../base/deps/arrow_ipc.ts";
import { DualmeansError } from "../../base/errors.ts";
import { quote } from "../../base/text/messages.ts";
import { nullData } from "../arrow/build_data.ts";
import { checkData } from "./check_data.ts";
import type { Extent, IpcSchema } from "./schema.ts";
import { Unsigned128 } from "./wide_integers.ts";

/** The header and body of a batch, or of a dictionary's values. */
export interface Batch {
  readonly header: BatchHeader;
  readonly body: Uint8Array;
}

const sum = (counts: number[]) => counts.reduce((a, b) => a + b, 0);

function add(a: Extent, b: Extent): Extent {
  return {
    nodes: a.nodes + b.nodes,
    buffers: a.buffers + b.buffers,
    views: a.views + b.views,
  };
}

const NOTHING: Extent = { nodes: 0, buffers: 0, views: 0 };

/** Despite its name, the base class takes any list of separate buffers. */
class Loader extends CompressedVectorLoader {
  override visitDecimal<T extends arrow.Decimal>(type: T): Data<T> {
    const data = super.visitDecimal(type);
    if (!(type instanceof Unsigned128)) return data;
    const { length, nullCount, nullBitmap, values } = data;
    const wide = Unsigned128.widen(
      arrow.util.toArrayBufferView(Uint8Array, values),
    );
    const props = { type, length, nullCount, nullBitmap, data: wide };
    return makeData<arrow.Decimal>(props) as Data<T>;
  }
}

export class BatchLoader {
  readonly #schema: IpcSchema;
  readonly #origin: string;
  /** Where each column starts, and where the last one ends. */
  readonly #starts = [NOTHING];
  readonly #dictionaries = new Map<number, Vector>();
  /** Dictionary messages stay undecoded until a column needs them. */
  readonly #pending = new Map<number, Batch[]>();

  constructor(schema: IpcSchema, origin: string) {
    this.#schema = schema;
    this.#origin = origin;
    for (const { extent } of schema.fields) {
      this.#starts.push(add(this.#starts.at(-1)!, extent));
    }
  }

  addDictionary({ id, isDelta, data }: DictionaryHeader, body: Uint8Array) {
    if (!isDelta) this.#dictionaries.delete(id);
    const parts = isDelta && this.#pending.get(id) || [];
    parts.push({ header: data, body });
    this.#pending.set(id, parts);
  }

  /** Whether the batch has the shape that the schema gives it. */
  fits({ nodes, buffers, length, variadicBufferCounts }: BatchHeader): boolean {
    const total = this.#starts.at(-1)!;
    return length >= 0 && nodes.length === total.nodes &&
      buffers.length === total.buffers + sum(variadicBufferCounts) &&
      this.#starts.slice(0, -1).every((at) =>
        nodes[at.nodes].length === length
      );
  }

  /** One column, which shares the body's memory unless it was compressed. */
  async column(batch: Batch, column: number): Promise<Data> {
    const { decoded, name, type } = this.#schema.fields[column];
    if (!decoded) {
      throw new DualmeansError(
        "UNSUPPORTED_INPUT",
        `Column ${quote(name)} of ${this.#origin} has the type ${type}, ` +
          "which can only be passed on as Arrow. Write Arrow instead, or " +
          "drop that column.",
      );
    }
    if (batch.header.length === 0) return nullData(decoded.type, 0);
    const [from, to] = this.#starts.slice(column, column + 2);
    return await this.#load(batch, decoded.type, from, to);
  }

  async #loadDictionaries(type: DataType): Promise<void> {
    if (!("id" in type)) {
      for (const child of type.children ?? []) {
        await this.#loadDictionaries(child.type);
      }
      return;
    }
    const id = Number(type.id);
    const valueType = this.#schema.dictionaryTypes.get(id);
    for (const batch of this.#pending.get(id)?.splice(0) ?? []) {
      const part = await this.#load(batch, valueType, NOTHING);
      const before = this.#dictionaries.get(id)?.data ?? [];
      this.#dictionaries.set(id, new Vector([...before, part]));
    }
  }

  async #load(
    { header, body }: Batch,
    type: DataType,
    from: Extent,
    to?: Extent,
  ): Promise<Data> {
    await this.#loadDictionaries(type);
    const counts = header.variadicBufferCounts;
    const bufferAt = (at: Extent) =>
      at.buffers + sum(counts.slice(0, at.views));
    const regions = header.buffers.slice(bufferAt(from), to && bufferAt(to));
    let buffers = regions.map(({ offset, length }) => {
      if (offset < 0 || length < 0 || offset + length > body.length) {
        throw new Error("a buffer lies outside its message");
      }
      return body.subarray(offset, offset + length);
    });
    if (header.compression) {
      const { decompress } = await import("./decompress.ts");
      const codec = header.compression.type;
      buffers = buffers.map((bytes) => decompress(bytes, codec, this.#origin));
    }
    const loader = new Loader(
      buffers.map((bytes) => bytes.byteOffset % 8 ? bytes.slice() : bytes),
      header.nodes.slice(from.nodes, to?.nodes),
      regions,
      this.#dictionaries,
      this.#schema.version,
      counts.slice(from.views, to?.views),
    );
    return checkData(loader.visit(type));
  }
}
