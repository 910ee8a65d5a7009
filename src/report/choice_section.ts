// Cost and silhouette over a range of k.

import { Plot } from "../base/deps/plot.ts";
import { suggestedScore } from "../base/text/scores.ts";
import type { KScore, Model } from "../base/types/model.ts";
import { chart, HALF_WIDTH, INK, tickFormat } from "./chart.ts";
import { doubtOfK } from "./clear_k.ts";
import { ACCENT } from "./colors.ts";
import { type Markup, markup } from "./markup.ts";
import { showNumber } from "./wording.ts";

const MOST_TICKS = 12;

function curve(
  scores: readonly KScore[],
  chosen: KScore,
  y: "cost" | "silhouette",
  label: string,
  domain?: readonly number[],
): Markup {
  const ks = scores.map(({ k }) => k), values = scores.map((score) => score[y]);
  const title = (score: KScore) => `k = ${score.k}: ${showNumber(score[y])}`;
  return chart(`${label} by k`, {
    width: HALF_WIDTH,
    height: 260,
    x: {
      label: "k",
      inset: 10,
      tickFormat: "d",
      ticks: ks.length > MOST_TICKS ? undefined : ks,
    },
    y: {
      label,
      domain,
      grid: true,
      nice: true,
      zero: y === "cost",
      tickFormat: tickFormat(values),
    },
    marks: [
      Plot.ruleX([chosen.k], { strokeDasharray: "3 3", strokeOpacity: 0.5 }),
      Plot.line(scores, { x: "k", y, stroke: ACCENT, sort: "k" }),
      Plot.dot(scores, { x: "k", y, title, fill: ACCENT, className: "scores" }),
      Plot.dot([chosen], { x: "k", y, r: 6, stroke: INK }),
    ],
  });
}

export function choiceSection(model: Model): Markup | null {
  const { kScores } = model, chosen = suggestedScore(model);
  if (!kScores || !chosen) return null;
  const doubt = doubtOfK(model);
  // An axis fitted to silhouettes near 0 would show their noise as a peak.
  const least = Math.min(0, ...kScores.map((it) => it.silhouette));
  const domain = doubt ? [least, 0.5] : undefined;
  return markup`<section id="choice"><h2>Choice of k</h2>
${doubt && markup`<p class="verdict">${doubt}</p>`}
<p class="note">The suggestion, k = ${chosen.k}, is a heuristic. Each cost is an upper bound from a brief solve on the summary. The silhouette is that of a sample, and higher is better.</p>
<div class="pair">${curve(kScores, chosen, "cost", "Cost")}${
    curve(kScores, chosen, "silhouette", "Silhouette", domain)
  }</div></section>`;
}
