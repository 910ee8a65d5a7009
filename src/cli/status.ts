// Everything that goes to standard error: notes, and a bar on a terminal.

import { system } from "../base/system.ts";
import { counted } from "../base/text/counts.ts";
import { printable } from "../base/text/safe_text.ts";
import type { ReadMeter } from "../base/types/chunk.ts";
import type { Progress } from "../base/types/options.ts";
import { writeError } from "../io/standard_streams.ts";

const BAR_CELLS = 20;
const REDRAW_MILLISECONDS = 100;
const CLEAR_LINE = "\r\x1b[K";
const DEFAULT_WIDTH = 80;

/** What the bar calls the stages, while no input is being read. */
const ACTIVITIES: Readonly<Record<string, string>> = {
  read: "reading",
  reread: "reading",
  summarize: "summarizing",
  project: "projecting",
  candidates: "choosing centers",
  primalDual: "choosing centers",
  chooseK: "choosing k",
  refine: "refining",
  sizes: "meeting the sizes",
  groups: "fitting groups",
  measure: "measuring",
  certify: "certifying",
  assign: "labelling",
  describe: "describing",
};

/** The progress in a user's words, with the share of the input if it is being read. */
export function inPlainWords(progress: Progress, meter?: ReadMeter): Progress {
  const { stage, rows, fraction } = progress;
  const activity = ACTIVITIES[stage] ?? stage;
  if (rows > 0 && !meter?.isReading) return { stage: activity, rows, fraction };
  return {
    stage: stage === "summarize" ? "reading" : activity,
    rows,
    fraction: fraction ?? meter?.share ?? null,
  };
}

/** The width of the terminal, in cells. */
export function terminalWidth(): number {
  try {
    return system.consoleSize().columns || DEFAULT_WIDTH;
  } catch {
    return DEFAULT_WIDTH;
  }
}

/** One line of progress. Without a known share, a block sweeps the bar. */
export function progressLine(progress: Progress, seconds: number): string {
  const { stage, rows, fraction } = progress;
  const sweep = Math.floor(seconds * 10) % BAR_CELLS;
  const isLit = (cell: number) =>
    fraction === null
      ? (cell - sweep + BAR_CELLS) % BAR_CELLS < 3
      : cell < Math.round(fraction * BAR_CELLS);
  const bar = Array.from({ length: BAR_CELLS }, (_, i) => isLit(i) ? "#" : "-");
  const share = fraction === null ? "" : ` ${Math.floor(fraction * 100)}%`;
  return `[${bar.join("")}] ${stage}${share}, ${counted(rows, "row")}, ` +
    `${seconds.toFixed(1)} s`;
}

export class Status {
  /** Set once the inputs are listed. */
  meter: ReadMeter | undefined;
  readonly #hasBar = system.stderr.isTerminal();
  readonly #started = performance.now();
  #drawnAt = this.#started;
  #isDrawn = false;

  readonly progress = (progress: Progress): void => {
    const now = performance.now();
    if (!this.#hasBar || now - this.#drawnAt < REDRAW_MILLISECONDS) return;
    this.#drawnAt = now;
    this.#isDrawn = true;
    const line = progressLine(
      inPlainWords(progress, this.meter),
      (now - this.#started) / 1000,
    );
    // A line that wraps could not be cleared again.
    writeError(CLEAR_LINE + line.slice(0, terminalWidth() - 1));
  };

  readonly warn = (message: string): void => this.note(`warning: ${message}`);

  note(message: string): void {
    this.clear();
    writeError(`${printable(message)}\n`);
  }

  /** Removes the bar, before anything else is printed. */
  clear(): void {
    if (this.#isDrawn) writeError(CLEAR_LINE);
    this.#isDrawn = false;
  }
}
