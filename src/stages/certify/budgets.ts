import type { Effort } from "../../base/types/model.ts";
import type { BoxPlan } from "./boxes/boxes.ts";
import type { RowsPlan } from "./rows/rows.ts";

/** What an effort level allows the bounds. Work is counted, never timed. */
export interface Budget {
  readonly boxWork: number;
  readonly tolerance: number;
  /** More rows than this are gathered into grid cells before they meet boxes. */
  readonly mostBoxRows: number;
  readonly gridCells: number;
  readonly rows: RowsPlan;
}

export const BUDGETS: Readonly<Record<Effort, Budget>> = {
  fast: {
    boxWork: 4e8,
    tolerance: 0.04,
    mostBoxRows: 40_000,
    gridCells: 2 ** 14,
    rows: { work: 2e9, steps: 12 },
  },
  default: {
    boxWork: 5e9,
    tolerance: 0.01,
    mostBoxRows: 300_000,
    gridCells: 2 ** 16,
    rows: { work: 1.5e10, steps: 30 },
  },
  best: {
    boxWork: 4e10,
    tolerance: 0.002,
    mostBoxRows: 2_000_000,
    gridCells: 2 ** 18,
    rows: { work: 1.2e11, steps: 100 },
  },
};

/** More points get more work, up to eight times as much. */
export function planBoxes(
  { boxWork, tolerance }: Budget,
  points: number,
): BoxPlan {
  const growth = Math.min(8, Math.max(1, points / 8_000));
  return { work: boxWork * growth, tolerance };
}
