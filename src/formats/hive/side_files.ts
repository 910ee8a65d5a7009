// What the writers of a table leave in its folder beside the rows.

import { isPartitionName } from "./partitions.ts";

/** The logs of tables whose folders also hold rows that have been deleted. */
const TABLE_LOGS = new Map([["_delta_log", "Delta"], [".hoodie", "Hudi"]]);

const MARKER =
  /^(_SUCCESS|_(common_)?metadata|_(started|committed)_(vacuum)?\d+|_temporary|_spark_metadata|\.DS_Store|.*(\.crc|\._COPYING_|_\$folder\$))$/s;

/** The kind of table that a log of this name belongs to. */
export function tableOfLog(name: string): string | undefined {
  return TABLE_LOGS.get(name);
}

/** Whether writers give this name only to what holds no rows. */
export function isMarker(name: string): boolean {
  return MARKER.test(name) || TABLE_LOGS.has(name);
}

/** Whether a folder's entry is passed over, as it is by Spark and pyarrow. */
export function isHidden(name: string): boolean {
  return name.startsWith(".") || isMarker(name) ||
    (name.startsWith("_") && !isPartitionName(name));
}
