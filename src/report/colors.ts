import type { Place } from "./view.ts";

const PALETTE = [
  "#3b6fd4",
  "#ef9b20",
  "#2e9e5b",
  "#e2504a",
  "#9b5fd9",
  "#35b6c4",
  "#ec7fb4",
  "#93623f",
  "#9db528",
  "#2b3f73",
];

export const ACCENT = PALETTE[0];
export const MUTED = "#b4bac4";

export type ColorOf = (cluster: number) => string;

/** Colors repeat past ten, so each center takes the one last seen farthest off. */
export function chooseColors(
  centers: readonly Place[],
  shown: readonly number[],
  [unitX, unitY]: Place,
): ColorOf {
  const chosen = new Map<number, number>();
  for (const cluster of shown) {
    const [x, y] = centers[cluster], gaps = PALETTE.map(() => Infinity);
    for (const [other, color] of chosen) {
      const [u, v] = centers[other];
      const gap = Math.hypot(unitX * (x - u), unitY * (y - v));
      gaps[color] = Math.min(gaps[color], gap);
    }
    chosen.set(cluster, gaps.indexOf(Math.max(...gaps)));
  }
  return (cluster) => PALETTE[chosen.get(cluster) ?? -1] ?? MUTED;
}
