// Whether a page shows what was printed.

const TIMING = /\b\d+\.\d+ s\b/g;
const DECIMAL = /(\d+\.\d+(?:e[-+]?\d+)?)/;
/** Processors with and without fused multiply-add differ in the last digits. */
const LEAST_LOOSE_DIGITS = 10;
const TOLERANCE = 1e-9;

const linesOf = (text) =>
  text.trimEnd().replace(TIMING, "0.0 s").split("\n").map((it) => it.trimEnd());

const isLong = (decimal) =>
  decimal.replace(/^[0.]+|\.|e.*/g, "").length >= LEAST_LOOSE_DIGITS;

function isSameLine(shown, printed) {
  const [ours, theirs] = [shown, printed].map((line) => line.split(DECIMAL));
  return ours.length === theirs.length && ours.every((a, i) => {
    const b = theirs[i];
    return a === b || i % 2 === 1 && (isLong(a) || isLong(b)) &&
        Math.abs(a - b) <= TOLERANCE * b;
  });
}

/** A line `…` stands for any number of lines. */
export function isShown(shown, printed) {
  const lines = linesOf(printed);
  // The numbers of printed lines that the shown ones so far can account for.
  let ends = [0];
  for (const line of linesOf(shown)) {
    ends = line.trim() === "…"
      ? [...lines.keys(), lines.length].filter((end) => end >= ends[0])
      : ends.filter((at) => at < lines.length && isSameLine(line, lines[at]))
        .map((at) => at + 1);
  }
  return ends.includes(lines.length);
}
