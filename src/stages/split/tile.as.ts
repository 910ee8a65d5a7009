import { F64s, I32s } from "../../compute/kernels/lib/arrays.as.ts";
import { Vectors } from "../../compute/kernels/lib/vectors.as.ts";

// A point's side of a plane is a coin toss to the processor. Branching on it
// mispredicts, and storing by it stalls the loads behind. So the sides of a tile
// of points are first gathered as the bits of one word.

export const TILE = 64;

export class Tile {
  /** A bit for each of `size` points, from 1 to `TILE`. */
  @inline
  static all(size: i32): u64 {
    return <u64> -1 >> (TILE - size);
  }

  /** A bit for each of every `stride`th member that is above the plane. */
  @inline
  static above(
    values: F64s,
    members: I32s,
    size: i32,
    stride: i32,
    mean: F64s,
    normal: F64s,
    level: f64,
    dims: i32,
  ): u64 {
    let bits: u64 = 0;
    for (let i = 0; i < size; i++) {
      const x = values.from(members[i * stride] * dims);
      bits |= <u64> (Vectors.height(x, mean, normal, dims) > level) << i;
    }
    return bits;
  }
}
