import { FULL_WIDTH, INK } from "./chart.ts";
import { ACCENT } from "./colors.ts";
import { Markup } from "./markup.ts";

export const STYLE = new Markup(`
:root { color-scheme: only light; print-color-adjust: exact; }
body { margin: 0; background: #f3f4f7; color: ${INK};
  font: 14px/1.45 system-ui, sans-serif; overflow-wrap: anywhere; }
main { max-width: ${FULL_WIDTH + 42}px; margin: 0 auto; padding: 24px 12px; }
h1 { margin: 0; font-size: 26px; }
h2 { margin: 0 0 2px; font-size: 17px; }
h3 { margin: 8px 0 0; font-size: 14px; }
section, dl > div { background: white; border: 1px solid #dfe2e8; border-radius: 8px; }
section { margin-top: 14px; padding: 16px 20px; }
dl { display: flex; flex-wrap: wrap; gap: 14px; margin: 14px 0 0; }
dl > div { flex: 1 1 auto; padding: 10px 20px; }
dd { margin: 0; font-size: 17px; font-weight: 600; }
dt, .note { color: #586070; }
.note { margin: 2px 0 8px; }
#warnings, #other-rows { background: #fff8e6; border-color: #ecd393; }
#other-rows { margin-bottom: 14px; }
#warnings ul { margin: 0; padding-left: 18px; }
svg { font-size: 12px; overflow: visible; }
.pair { display: flex; flex-wrap: wrap; gap: 24px; }
.scroll { max-height: 600px; overflow: auto; }
table { min-width: 100%; border-spacing: 1px; font-size: 13px;
  font-variant-numeric: tabular-nums; text-align: right; white-space: nowrap; }
th, td { padding: 3px 6px; }
th { background: white; font-weight: 600; }
thead th { position: sticky; top: 0; vertical-align: bottom; }
th:first-child { text-align: left; }
thead th:not(.name) { width: 1%; }
.name:not(.tile) span { display: inline-block; white-space: normal; overflow-wrap: normal; }
.tile { min-width: 18px; padding: 0; text-align: center; }
.tile span { writing-mode: vertical-rl; rotate: 180deg; font-size: 11px; font-weight: 400; }
i { display: inline-block; width: 10px; height: 10px; margin-right: 8px; border-radius: 50%; }
.pair > div { flex: 1 1 auto; max-width: 100%; }
#categories .name span { font-size: 12px; }
details { border-top: 1px solid #dfe2e8; padding: 8px 0; }
summary { color: #586070; cursor: pointer; }
summary strong { margin-right: 8px; color: ${INK}; }
details table { border-spacing: 0; }
details thead th { color: #586070; font-size: 12px; font-weight: 400; }
details td, details th { padding: 1px 7px; vertical-align: top; }
details thead th.text { width: auto; }
.text { text-align: left; }
.text span { display: block; width: max-content; max-width: 28em; white-space: normal; }
.aside { color: #586070; }
.farthest, .farthest th { background: #f6f7f9; }
.locator { display: flex; align-items: center; gap: 14px; margin-top: 8px; }
.locator svg { flex: none; }
.legend { display: inline-flex; color: ${INK}; font-size: 12px; text-align: center; }
.legend span { width: 30px; }
.verdict { margin: 4px 0 8px; font-size: 15px; font-weight: 600; }
.gauge { height: 16px; margin-bottom: 8px; background: #f6c979; }
.gauge div { height: 100%; background: ${ACCENT}; }
@media print { .scroll { max-height: none; } svg { break-inside: avoid; } }
`);
