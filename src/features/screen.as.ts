import { Span } from "../compute/kernels/lib/arrays.as.ts";

function largest<T>(values: Span<T>, length: i32): f64 {
  const lanes = 16 / sizeof<T>();
  let most = v128.splat<T>(0), isNumber = i32x4.splat(-1);
  let i = 0;
  for (; i + lanes <= length; i += lanes) {
    const value = values.vector(i);
    most = v128.pmax<T>(most, v128.abs<T>(value));
    isNumber = v128.and(isNumber, v128.eq<T>(value, value));
  }
  let result = sizeof<T>() == 8
    ? max(f64x2.extract_lane(most, 0), f64x2.extract_lane(most, 1))
    : <f64> max(
      max(f32x4.extract_lane(most, 0), f32x4.extract_lane(most, 1)),
      max(f32x4.extract_lane(most, 2), f32x4.extract_lane(most, 3)),
    );
  for (; i < length; i++) result = max(result, abs(<f64> values[i]));
  return i32x4.all_true(isNumber) ? result : NaN;
}

/** The largest magnitude among the values, or NaN if one of them is. */
export function largestMagnitude(
  values: usize,
  length: i32,
  isNarrow: i32,
): f64 {
  return isNarrow
    ? largest<f32>(changetype<Span<f32>>(values), length)
    : largest<f64>(changetype<Span<f64>>(values), length);
}
