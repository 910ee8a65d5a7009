// Typed pointers into the shared heap: `a[i]` compiles to one load or store.
// Kernels never allocate and have no static data, since all threads' instances
// share one memory. Helpers are methods because `@inline` on a plain function
// is not valid TypeScript, which the formatter and linter read.

@unmanaged
export class Span<T> {
  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(this.address(index));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + (<usize> index << alignof<T>());
  }

  /** The span that starts at `index`. */
  @inline
  from(index: i32): Span<T> {
    return changetype<Span<T>>(this.address(index));
  }

  /** The 16 bytes that start at `index`. */
  @inline
  vector(index: i32): v128 {
    return v128.load(this.address(index));
  }

  @inline
  setVector(index: i32, value: v128): void {
    v128.store(this.address(index), value);
  }

  @inline
  setVectors(index: i32, first: v128, second: v128): void {
    v128.store(this.address(index), first);
    v128.store(this.address(index), second, 16);
  }

  /** The value at `index` in every lane. */
  @inline
  splat(index: i32): v128 {
    return v128.load_splat<T>(this.address(index));
  }

  /** Two float values from `index` on, widened to float64. */
  @inline
  pair(index: i32): v128 {
    return sizeof<T>() == 8
      ? this.vector(index)
      : f64x2.promote_low_f32x4(v128.load64_zero(this.address(index)));
  }

  @inline
  fill(value: T, length: i32): void {
    for (let i = 0; i < length; i++) this[i] = value;
  }

  /** Bulk copies of shared memory call out of WebAssembly, so this loops. */
  @inline
  copyFrom(source: Span<T>, length: i32): void {
    const lanes = 16 / sizeof<T>();
    let i = 0;
    for (; i + lanes <= length; i += lanes) this.setVector(i, source.vector(i));
    for (; i < length; i++) this[i] = source[i];
  }

  @inline
  get isNull(): bool {
    return changetype<usize>(this) == 0;
  }
}

export type F64s = Span<f64>;
export type F32s = Span<f32>;
export type I32s = Span<i32>;
export type U8s = Span<u8>;
