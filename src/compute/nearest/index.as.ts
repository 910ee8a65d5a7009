import { F32s, F64s, I32s, U8s } from "../kernels/lib/arrays.as.ts";
import { Points } from "../kernels/lib/points.as.ts";

/** Queries that a scan handles at once. */
export const SCAN_ROWS = 4;

/** How an index finds the targets near a query. */
export enum Method {
  /** Float64 distances to every target. */
  Dense,
  /** 8-bit distances to every target, with a known error. */
  Bytes,
  /** Float32 distances to every target, with a known error. */
  Floats,
  /** A k-d tree. */
  Tree,
  /** As `Bytes`, for wide points, each of which is rounded to a step of its own. */
  Codes,
}

/**
 * Float64 targets, laid out for one method. A scan writes a key per target: its
 * squared distance in units, as float32. Keys only filter.
 */
@unmanaged
export class Index {
  targets: Points;
  method: i32;
  /** The number of targets, rounded up to a multiple of 8. */
  width: i32;
  /** The length that a key of 1 stands for. */
  unit: f64;
  /** The targets in the method's layout. */
  panel: usize;
  /** Bytes: the squared length of each rounded target. Tree: target numbers. */
  tags: I32s;
  /**
   * The grid's origin, and then the targets' largest rounding error (bytes) or
   * length (floats). Tree: boxes.
   */
  frame: F64s;
  scratch: U8s;
  scratchPerLane: i32;

  /** The dimensions, rounded up to whole vectors of bytes. */
  @inline
  get paddedDims(): i32 {
    return (this.targets.dims + 15) & ~15;
  }

  /** By how many units each scanned query's key distances may be off. */
  @inline
  errors(lane: i32): F64s {
    return changetype<F64s>(this.scratch.from(lane * this.scratchPerLane));
  }

  @inline
  keys(lane: i32, row: i32): F32s {
    return changetype<F32s>(this.errors(lane).from(8)).from(row * this.width);
  }

  /** Room for one query as float64, or for the scanned ones as float32. */
  @inline
  query(lane: i32): F64s {
    return changetype<F64s>(this.keys(lane, SCAN_ROWS));
  }

  /** Room for the scanned queries as bytes. */
  @inline
  codes(lane: i32): U8s {
    return changetype<U8s>(this.query(lane).from(2 * this.paddedDims));
  }

  /** Room for a list of 8 costs and 8 target numbers. */
  @inline
  spareList(lane: i32): F64s {
    return changetype<F64s>(this.codes(lane).from(SCAN_ROWS * this.paddedDims));
  }
}

export function indexScratch(width: i32, dims: i32): i32 {
  const bytes = 4 * SCAN_ROWS * width + (16 + SCAN_ROWS) * (dims + 15);
  return (bytes + 320) & ~63;
}
