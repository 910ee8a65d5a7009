// A caller's batches bring whole dictionaries, often a new one each and under a
// new id. IPC wants one id per column, and a file may only extend a dictionary.

import { arrow, type Data, DataType, Vector } from "../../base/deps/arrow.ts";
import { DictionaryHeader } from "../../base/deps/arrow_ipc.ts";
import type { ColumnSource } from "../arrow/typed_frame.ts";
import { unsliced } from "../arrow/unslice.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { type Coded, DictionaryHistory } from "./dictionary_history.ts";
import type { IpcFrame } from "./ipc_frames.ts";
import { toIpc } from "./to_ipc.ts";

/** The column, with each dictionary column at any depth changed. */
function mapCoded(data: Data, change: (coded: Coded) => Data): Data {
  if (DataType.isDictionary(data.type)) return change(data as Coded);
  const children = data.children.map((child) => mapCoded(child, change));
  if (children.every((child, i) => child === data.children[i])) return data;
  const value = children.map(({ type }, i) =>
    data.type.children[i].clone({ type })
  );
  const type = Object.create(data.type, { children: { value } });
  return Object.assign(data.clone(type), { children });
}

export class BatchDictionaries {
  readonly #isStream: boolean;
  /** By id, which counts the dictionary columns in order. */
  readonly #histories: DictionaryHistory[] = [];

  constructor(isStream: boolean) {
    this.#isStream = isStream;
  }

  /** As `toIpc`, with only the dictionary values that are yet to be sent. */
  async toIpc(input: InputFrame, source: ColumnSource): Promise<IpcFrame> {
    const deltas: boolean[] = [];
    const recode = (data: Coded): Data => {
      const id = deltas.length;
      this.#histories[id] ??= new DictionaryHistory(this.#isStream);
      const { parts, isDelta, keys } = this.#histories[id].update(data);
      deltas.push(isDelta);
      const { dictionary, indices, isOrdered } = data.type;
      const type = new arrow.Dictionary(dictionary, indices, id, isOrdered);
      return Object.assign(data.clone(type), {
        values: keys,
        dictionary: parts.length ? new Vector(parts.map(unsliced)) : undefined,
      });
    };
    const columns = (await source.of(input))
      .map(([field, data]) => [field, mapCoded(data, recode)] as const);
    const frame = await toIpc(
      input,
      { of: () => Promise.resolve(columns) },
      false,
    );
    const dictionaries = frame.dictionaries.map((message) => {
      const { data, id } = message.dictionary;
      return deltas[id]
        ? { ...message, dictionary: new DictionaryHeader(data, id, true) }
        : message;
    });
    return { ...frame, dictionaries };
  }
}
