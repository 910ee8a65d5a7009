import { type Markup, markup } from "./markup.ts";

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

/** The dot before a cluster's number. */
export function swatch(color: string): Markup {
  return markup`<i style="background:${color}"></i>`;
}

/** For a share from 0 to 1, and light enough for dark text. */
export function shade(share: number): string {
  return `rgb(91 155 217 / ${share.toFixed(2)})`;
}

/** Colors repeat past ten, so each center takes the one last seen farthest off. */
export function chooseColors(
  centers: readonly (readonly number[])[],
  shown: readonly number[],
): ColorOf {
  const chosen = new Map<number, number>();
  for (const cluster of shown) {
    const gaps = PALETTE.map(() => Infinity);
    for (const [other, color] of chosen) {
      const gap = Math.hypot(
        ...centers[cluster].map((x, i) => x - centers[other][i]),
      );
      gaps[color] = Math.min(gaps[color], gap);
    }
    chosen.set(cluster, gaps.indexOf(Math.max(...gaps)));
  }
  return (cluster) => PALETTE[chosen.get(cluster) ?? -1] ?? MUTED;
}
