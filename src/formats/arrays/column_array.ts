import type { NumberArray } from "../../base/types/chunk.ts";

export type StoredNumbers = NumberArray | BigInt64Array | BigUint64Array;

/** One column of one frame. Booleans are numbers with `isBoolean` set. */
export type ColumnArray =
  | {
    /** `[rows, width]` values. */
    readonly values: StoredNumbers;
    /** The length of a vector, if the column holds vectors. */
    readonly width?: number;
    readonly isBoolean?: boolean;
  }
  | { readonly texts: readonly (string | null)[] };
