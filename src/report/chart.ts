import { DOMParser } from "../base/deps/linkedom.ts";
import { Plot } from "../base/deps/plot.ts";
import { Markup } from "./markup.ts";

export const FULL_WIDTH = 960;
export const HALF_WIDTH = 468;
export const MARGINS = {
  marginTop: 32,
  marginRight: 24,
  marginBottom: 44,
  marginLeft: 64,
};
export const PLOT_WIDTH = FULL_WIDTH - MARGINS.marginLeft - MARGINS.marginRight;
export const INK = "#1c2330";

/** Tick labels that fit the margin, however large or small the values are. */
export function tickFormat(values: readonly number[]): string | undefined {
  const size = values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  if (size >= 1e12 || (size > 0 && size < 1e-3)) return "~e";
  return size >= 1e5 ? "~s" : undefined;
}

/** Draws an SVG. Plot sets text through the DOM, so it stays text. */
export function chart(ariaLabel: string, options: Plot.PlotOptions): Markup {
  const document = new DOMParser().parseFromString(
    "<html></html>",
    "text/html",
  );
  const svg = Plot.plot({
    document,
    ariaLabel,
    width: FULL_WIDTH,
    color: { type: "identity" },
    ...MARGINS,
    ...options,
  });
  return new Markup(String(svg));
}
