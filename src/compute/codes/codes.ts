// Wide points as one byte per coordinate. Their products are several times as
// fast as those of float32, and they take a quarter of the room.

import { addTo, dot, sum } from "../../base/sums.ts";
import { CodeGrid, Codes, Points } from "../kernels/core.generated.ts";
import type { Address, Heap } from "../memory/heap.ts";
import type { Scope } from "../memory/scope.ts";
import { type PointFields, valuesOf } from "../points/points.ts";
import type { Team } from "../threads/team.ts";

/** With fewer dimensions, a code's own facts cost more than its bytes save. */
export const LEAST_CODE_DIMS = 64;
/** The float32 facts of one code, as in the kernels. */
export const FACT = { step: 0, squares: 1, error: 2, size: 4 } as const;
/** The steps on either side of 0 that each kind of code has. */
export const CODE_LEVELS = { query: 127, packed: 7, target: 63 } as const;
const GRID_SAMPLES = 47;

export function strideFor(dims: number): number {
  return 16 * Math.ceil(dims / 16);
}

function median(values: Float64Array): number {
  return values.sort()[values.length >> 1];
}

/**
 * A grid for points like these: about their mean, with their typical distance
 * from it as its unit. Far points among them move neither.
 */
export function frameCodes(scope: Scope, points: PointFields): CodeGrid {
  const { dims } = points, values = valuesOf(scope.heap, points);
  const count = Math.min(GRID_SAMPLES, points.count);
  const rows = Array.from({ length: count }, (_, i) => {
    const start = Math.floor((i + 0.5) * points.count / count) * dims;
    return Float64Array.from(values.subarray(start, start + dims));
  });
  const column = new Float64Array(count);
  const origin = new Float64Array(dims).map((_, dim) => {
    rows.forEach((row, i) => column[i] = row[dim]);
    const middle = column.sort().subarray(count >> 3, count - (count >> 3));
    return sum(middle) / middle.length;
  });
  const lengths = Float64Array.from(
    rows,
    (row) => Math.sqrt(dot(addTo(row, -1, origin), row)),
  );
  const unit = median(lengths) || lengths[count - 1] || 1;
  return scope.struct(CodeGrid, {
    origin: scope.copyOf(origin),
    unit: Math.max(unit, 1e-140),
  });
}

export function bytesPerCode(
  { stride, levels }: Pick<Codes, "stride" | "levels">,
): number {
  return levels === CODE_LEVELS.packed ? stride / 2 : stride;
}

/** Room for codes, whose weights lie elsewhere or are null. */
export function allocateCodes(
  scope: Scope,
  shape: Pick<Codes, "count" | "stride" | "levels" | "weights">,
): Codes {
  const { count, stride, levels, weights } = shape;
  return scope.struct(Codes, {
    count,
    stride,
    levels,
    weights,
    bytes: scope.bytes(count * bytesPerCode(shape)),
    facts: scope.f32(FACT.size * count),
  });
}

/** Writes the points' codes to `codes`. */
export function encodeInto(
  team: Team,
  points: PointFields,
  grid: CodeGrid,
  codes: Codes,
): void {
  using scope = team.scope();
  team.each(
    "encodePoints",
    { count: points.count, cost: 20 + points.dims / 2 },
    scope.struct(Points, points).address,
    grid.address,
    codes.address,
    scope.f32(team.lanes * codes.stride),
  );
}

/** The points' codes, which share the points' weights. */
export function encodePoints(
  team: Team,
  scope: Scope,
  points: PointFields,
  grid: CodeGrid,
  levels: number,
): Codes {
  const codes = allocateCodes(scope, {
    ...points,
    stride: strideFor(points.dims),
    levels,
  });
  encodeInto(team, points, grid, codes);
  return codes;
}

/** Queries' codes as float32 points, in units and with their padding. */
export function decodePoints(team: Team, scope: Scope, codes: Codes): Points {
  const { count, stride: dims, weights } = codes;
  const values = scope.f32(count * dims);
  team.each("decodePoints", { count, cost: dims / 4 }, codes.address, values);
  return scope.struct(Points, { values, weights, count, dims, isNarrow: 1 });
}

/** A copy of `count` codes whose int32 numbers are at `chosen`. */
export function pickCodes(
  team: Team,
  scope: Scope,
  codes: Codes,
  chosen: Address,
  count: number,
): Codes {
  const picked = allocateCodes(scope, {
    ...codes,
    count,
    weights: scope.f64(count),
  });
  team.each(
    "pickCodes",
    { count, cost: 50 + codes.stride / 8 },
    codes.address,
    chosen,
    picked.address,
  );
  return picked;
}

/** One fact of every code. */
export function factOfEach(
  heap: Heap,
  { facts, count }: Codes,
  fact: number,
): Float32Array {
  const all = heap.f32(facts, FACT.size * count),
    values = new Float32Array(count);
  for (let i = 0; i < count; i++) values[i] = all[FACT.size * i + fact];
  return values;
}

/** The int32 numbers below `count`. */
export function countUp(scope: Scope, count: number): Address {
  const address = scope.i32(count),
    numbers = scope.heap.i32(address, count);
  for (let i = 0; i < count; i++) numbers[i] = i;
  return address;
}

/** The weights of the codes. The result may be a view of the heap. */
export function weightsOf(heap: Heap, { weights, count }: Codes): Float64Array {
  return weights ? heap.f64(weights, count) : new Float64Array(count).fill(1);
}
