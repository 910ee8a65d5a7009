import {
  allocateCells,
  type Cells,
  rowsAsCells,
} from "../compute/points/cells.ts";
import { type PointFields, slicePoints } from "../compute/points/points.ts";
import type { Crew } from "../compute/threads/crew.ts";
import { MergeTree } from "../stages/summarize/merge_tree.ts";
import { mergeCells, reduceCells } from "../stages/summarize/reduce.ts";
import type { SummaryPlan } from "./plan.ts";

/** Summarizes blocks of rows side by side, and merges them in order. */
export class BlockSummary {
  readonly #crew: Crew;
  readonly #plan: SummaryPlan;
  readonly #tree: MergeTree;

  constructor(crew: Crew, plan: SummaryPlan) {
    this.#crew = crew;
    this.#plan = plan;
    this.#tree = new MergeTree(crew, plan, plan.fanIn);
  }

  /** Borrows a block until the result settles. */
  add(block: PointFields): Promise<unknown> {
    const summary = this.#crew.solo(
      reduceCells,
      rowsAsCells(block),
      this.#plan,
      true,
    );
    this.#tree.add(summary);
    return summary;
  }

  /** Resolves once no merge is under way. */
  async settle(): Promise<void> {
    await this.#tree.parts();
  }

  async finish(last: PointFields): Promise<Cells> {
    const crew = this.#crew,
      plan = this.#plan,
      parts = await this.#tree.parts();
    if (last.count > 0) {
      parts.push(await crew.together(reduceCells, rowsAsCells(last), plan));
    }
    return await mergeParts(crew, parts, last.dims, plan);
  }
}

export async function mergeParts(
  crew: Crew,
  parts: readonly Cells[],
  dims: number,
  plan: SummaryPlan,
): Promise<Cells> {
  return parts.length === 0
    ? allocateCells(crew.heap, 0, dims, plan.standardizes)
    : await crew.together(mergeCells, parts, plan);
}

/** Rows that lie end to end, as blocks. */
export function cutIntoBlocks(
  rows: PointFields,
  blockRows: number,
): PointFields[] {
  return Array.from(
    { length: Math.ceil(rows.count / blockRows) },
    (_, i) =>
      slicePoints(
        rows,
        i * blockRows,
        Math.min(blockRows, rows.count - i * blockRows),
      ),
  );
}

/** The summary of one or more rows at hand, just as if they had streamed by. */
export async function summarizeKept(
  crew: Crew,
  rows: PointFields,
  plan: SummaryPlan,
): Promise<Cells> {
  const summary = new BlockSummary(crew, plan),
    blocks = cutIntoBlocks(rows, plan.blockRows);
  const last = blocks.pop()!;
  await crew.inTurns(blocks, (block) => summary.add(block));
  return await summary.finish(last);
}
