import { normalize } from "../../base/sums.ts";
import type { Encoding } from "./encoding.ts";

/** Rows and centers have length 1, so that only their directions count. */
export const COSINE: Encoding = {
  admit: (values, start, dims) =>
    normalize(values, start, dims)
      ? null
      : "it is zero, and so has no direction to compare by cosine",
  constrain(values, start, dims) {
    // Where directions cancel out, every direction is as good as any other.
    if (!normalize(values, start, dims)) values[start] = 1;
  },
};
