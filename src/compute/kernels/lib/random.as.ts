/** Counter-based randomness: a draw depends on its key, never on timing. */
export class Random {
  /** Scrambles 64 bits, with the SplitMix64 constants. */
  @inline
  static mix(key: u64): u64 {
    let bits = key + 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }

  /** The draw numbered `index` of the sequence `seed`. */
  @inline
  static draw(seed: u32, index: u32): u64 {
    return Random.mix(<u64> seed << 32 | <u64> index);
  }

  /** Turns a draw into a number in [0, 1). */
  @inline
  static unit(bits: u64): f64 {
    return <f64> <i64> (bits >> 11) * 1.1102230246251565e-16;
  }

  /** Turns a draw into an integer in [0, bound). */
  @inline
  static below(bits: u64, bound: i32): i32 {
    return <i32> (((bits >> 32) * <u64> bound) >> 32);
  }
}
