import type { Run } from "../run/run.ts";
import type { Cells, Reduction } from "./cells.ts";

/**
 * Merges summaries in a tree whose shape depends only on their order. It holds
 * fewer than `fanIn` per level, so its memory is logarithmic in their number.
 */
export class MergeTree {
  readonly #run: Run;
  readonly #reduction: Reduction;
  readonly #fanIn: number;
  readonly #levels: Promise<Cells>[][] = [];

  constructor(run: Run, reduction: Reduction, fanIn: number) {
    this.#run = run;
    this.#reduction = reduction;
    this.#fanIn = fanIn;
  }

  /** The result settles once the merges that this starts are done; it never rejects. */
  add(summary: Promise<Cells>, level = 0): Promise<unknown> {
    const settled = summary.catch((error) => this.#run.fail(error));
    const waiting = this.#levels[level] ??= [];
    if (waiting.push(summary) < this.#fanIn) return settled;
    const merged = Promise.all(waiting.splice(0)).then((parts) =>
      this.#run.crew.solo("mergeCells", parts, this.#reduction)
    );
    return this.add(merged, level + 1);
  }

  /** What is left unmerged, oldest first, once no merge is under way. */
  parts(): Promise<Cells[]> {
    return Promise.all(this.#levels.toReversed().flat());
  }
}
