// What one column has sent of its dictionary, and so what a batch must add.

import { type arrow, type Data, DataType } from "../../base/deps/arrow.ts";
import { arrowCells } from "../arrow/arrow_cells.ts";
import { buildData } from "../arrow/build_data.ts";

export type Coded = Data<arrow.Dictionary>;

export interface DictionaryUpdate {
  /** The values to send before the batch. */
  readonly parts: readonly Data[];
  /** Whether they follow those sent before, as opposed to replacing them. */
  readonly isDelta: boolean;
  /** The batch's keys into all that has then been sent. */
  readonly keys: Data["values"];
}

function valuesOf(parts: readonly Data[]): unknown[] {
  return parts.flatMap((part) => {
    const cells = arrowCells(part);
    return Array.from({ length: part.length }, (_, i) => cells(i));
  });
}

export class DictionaryHistory {
  readonly #mayReplace: boolean;
  #sent: readonly Data[] = [];
  /** Once dictionaries have differed: the key of each value, and the next key. */
  #merged: { keys: Map<unknown, number>; size: number } | undefined;
  /** The merged keys of each part's values, as batches share their parts. */
  readonly #keysOfParts = new WeakMap<Data, number[]>();

  constructor(mayReplace: boolean) {
    this.#mayReplace = mayReplace;
  }

  update(data: Coded): DictionaryUpdate {
    const parts = data.dictionary?.data ?? [], sent = this.#sent;
    const goesOn = !this.#merged && sent.every((part, i) => part === parts[i]);
    const mustMerge = !goesOn && !this.#mayReplace &&
      DataType.isUtf8(data.type.dictionary);
    const merged = mustMerge && this.#merge(data, parts);
    if (merged) return merged;
    this.#sent = parts;
    const known = goesOn ? sent.length : 0;
    return { parts: parts.slice(known), isDelta: known > 0, keys: data.values };
  }

  /** Null if the keys' type is too narrow for all the values. */
  #merge(data: Coded, parts: readonly Data[]): DictionaryUpdate | null {
    if (!this.#merged) {
      const sent = valuesOf(this.#sent);
      const keys = new Map(sent.map((value, key) => [value, key]));
      this.#merged = { keys, size: sent.length };
    }
    const merged = this.#merged, fresh: unknown[] = [];
    const keyOf = (value: unknown): number => {
      if (!merged.keys.has(value)) {
        merged.keys.set(value, merged.size++);
        fresh.push(value);
      }
      return merged.keys.get(value)!;
    };
    const lookup = parts.flatMap((part) => {
      const keys = this.#keysOfParts.get(part) ?? valuesOf([part]).map(keyOf);
      this.#keysOfParts.set(part, keys);
      return keys;
    });
    const { bitWidth, isSigned } = data.type.indices;
    if (merged.size > 2 ** (bitWidth - Number(isSigned))) return null;
    const asKey = bitWidth > 32 ? BigInt : Number;
    // Keys of 64 bits are bigints, which the declared types leave out.
    const keys: Data["values"] = data.values.subarray(0, data.length);
    return {
      parts: fresh.length > 0 ? [buildData(data.type.dictionary, fresh)] : [],
      isDelta: true,
      keys: keys
        .map((key: number | bigint) => asKey(lookup[Number(key)] ?? 0)),
    };
  }
}
