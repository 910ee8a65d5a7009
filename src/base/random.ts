/** Scrambles two 32-bit integers into one, to derive seeds and draws. */
export function hash(seed: number, index: number): number {
  let bits = Math.imul(seed, 0x9e3779b1) ^ (seed >>> 15);
  bits = Math.imul(bits ^ (bits >>> 16), 0x85ebca6b) + index;
  bits = Math.imul(bits ^ (bits >>> 16), 0x7feb352d) + 0x6a09e667;
  bits = Math.imul(bits ^ (bits >>> 15), 0x846ca68b);
  return (bits ^ (bits >>> 16)) >>> 0;
}

/** A reproducible sequence of numbers in [0, 1). */
export function seededRandom(seed: number): () => number {
  let index = 0;
  return () => hash(seed, index++) / 2 ** 32;
}
