import type { Cells } from "../../compute/points/cells.ts";
import type { Crew } from "../../compute/threads/crew.ts";
import { mergeCells, type Reduction } from "./reduce.ts";

/**
 * Merges summaries in a tree whose shape depends only on their order. It holds
 * fewer than `fanIn` per level, so its memory is logarithmic in their number.
 */
export class MergeTree {
  readonly #crew: Crew;
  readonly #reduction: Reduction;
  readonly #fanIn: number;
  readonly #levels: Promise<Cells>[][] = [];

  constructor(crew: Crew, reduction: Reduction, fanIn: number) {
    this.#crew = crew;
    this.#reduction = reduction;
    this.#fanIn = fanIn;
  }

  /** The result settles once the merges that this starts are done; it never rejects. */
  add(summary: Promise<Cells>, level = 0): Promise<unknown> {
    const settled = summary.catch((error) => this.#crew.fail(error));
    const waiting = this.#levels[level] ??= [];
    if (waiting.push(summary) < this.#fanIn) return settled;
    const merged = Promise.all(waiting.splice(0)).then((parts) =>
      this.#crew.solo(mergeCells, parts, this.#reduction)
    );
    return this.add(merged, level + 1);
  }

  /** What is left unmerged, oldest first, once no merge is under way. */
  parts(): Promise<Cells[]> {
    return Promise.all(this.#levels.toReversed().flat());
  }
}
