// The column of the centers table that tells each center's group.

import { arrow, type Data, makeData } from "../../base/deps/arrow.ts";
import type { GroupKey, KeyType } from "../../base/types/groups.ts";
import { validity } from "../arrow/build_columns.ts";
import { buildData } from "../arrow/build_data.ts";

const DAY_MILLISECONDS = 86_400_000;

export function keyColumn(keys: readonly GroupKey[], type: KeyType): Data {
  const nulls = validity(keys.length, (row) => keys[row] !== null);
  switch (type) {
    case "text":
      return buildData(new arrow.Utf8(), keys);
    case "boolean":
      return buildData(new arrow.Bool(), keys);
    case "number":
      return buildData(new arrow.Float64(), keys);
    case "integer": {
      const data = BigInt64Array.from(keys, (key) => BigInt(key ?? 0));
      return makeData({ type: new arrow.Int64(), data, ...nulls });
    }
    case "date": {
      const data = Int32Array.from(
        keys,
        (key) => Date.parse(String(key)) / DAY_MILLISECONDS,
      );
      return makeData({ type: new arrow.DateDay(), data, ...nulls });
    }
  }
}
