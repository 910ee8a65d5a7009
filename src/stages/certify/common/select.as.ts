import { F64s, I32s } from "../../../compute/kernels/lib/arrays.as.ts";

/** Reorders `count` keys, and their ids, so that the `wanted` smallest come first. */
export function selectSmallest(
  keys: F64s,
  ids: I32s,
  count: i32,
  wanted: i32,
): void {
  for (let low = 0, high = count - 1; low < wanted && wanted <= high;) {
    const pivot = keys[wanted];
    let i = low, j = high;
    while (i <= j) {
      while (keys[i] < pivot) i++;
      while (keys[j] > pivot) j--;
      if (i > j) break;
      const key = keys[i], id = ids[i];
      keys[i] = keys[j];
      ids[i++] = ids[j];
      keys[j] = key;
      ids[j--] = id;
    }
    if (j < wanted) low = i;
    if (wanted < i) high = j;
  }
}
