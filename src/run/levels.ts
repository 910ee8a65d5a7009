import type { Effort } from "../base/types/model.ts";
import type { RefinePlan } from "../stages/refine/refine.ts";

type Descent = Pick<RefinePlan, "scans" | "sweeps" | "tolerance">;

/** What an effort level allows. Work is counted, in rough nanoseconds. */
export interface Level {
  readonly cellsPerCluster: number;
  /** Half the sampled candidates per cluster. */
  readonly seedsPerCluster: number;
  readonly priceSteps: number;
  readonly descent: Descent;
  /** On rows whose summary was coarse. Gains there are small, but fade slowly. */
  readonly longDescent: Descent;
  /** Passes over many such rows in small batches, before any scan. */
  readonly batchPasses: number;
  readonly scansAfterBatches: number;
  readonly swapRounds: number;
  /** Per cluster. */
  readonly swapTrials: number;
  /** Up to this many rows, swaps are tried on the rows themselves. */
  readonly mostSwapRows: number;
  readonly rowSwapWork: number;
  readonly cellSwapWork: number;
  /** Added to either for each coordinate that a pass compares with a center's. */
  readonly swapWorkPerTerm: number;
  readonly mostSwapWork: number;
  /** Per cluster, on few rows. */
  readonly restarts: number;
  readonly restartWork: number;
  /** Passes over a source that is read again; the last only measures. */
  readonly passes: number;
  /** For wide rows, as codes. */
  readonly codes: {
    /** After a start in groups: the times that each row sees nearby centers. */
    readonly vicinityRounds: number;
    /** The most times that each row sees all centers: on a sample, and in the end. */
    readonly sampleScans: number;
    readonly scans: number;
    /** On all rows, a scan that saves no more than this share of the cost is the last. */
    readonly lastScanGain: number;
    readonly sweeps: number;
    readonly relocations: number;
    readonly tolerance: number;
  };
}

export const LEVELS: Readonly<Record<Effort, Level>> = {
  fast: {
    cellsPerCluster: 8,
    seedsPerCluster: 2,
    priceSteps: 3,
    descent: { scans: 1, sweeps: 12, tolerance: 3e-4 },
    longDescent: { scans: 1, sweeps: 16, tolerance: 1e-4 },
    batchPasses: 1,
    scansAfterBatches: 0,
    swapRounds: 0,
    swapTrials: 0,
    mostSwapRows: 0,
    rowSwapWork: 0,
    cellSwapWork: 0,
    swapWorkPerTerm: 0,
    mostSwapWork: 0,
    restarts: 0,
    restartWork: 0,
    passes: 1,
    codes: {
      vicinityRounds: 2,
      sampleScans: 0,
      scans: 0,
      lastScanGain: 1,
      sweeps: 2,
      relocations: 4,
      tolerance: 1.5e-2,
    },
  },
  default: {
    cellsPerCluster: 16,
    seedsPerCluster: 3,
    priceSteps: 5,
    descent: { scans: 3, sweeps: 30, tolerance: 5e-5 },
    longDescent: { scans: 8, sweeps: 30, tolerance: 5e-6 },
    batchPasses: 6,
    scansAfterBatches: 2,
    swapRounds: 4,
    swapTrials: 100,
    mostSwapRows: 3_000,
    rowSwapWork: 5e7,
    cellSwapWork: 2e7,
    swapWorkPerTerm: 0.01,
    mostSwapWork: 5e8,
    restarts: 30,
    restartWork: 6e6,
    passes: 3,
    codes: {
      vicinityRounds: 2,
      sampleScans: 3,
      scans: 4,
      lastScanGain: 1.5e-2,
      sweeps: 6,
      relocations: 6,
      tolerance: 1e-3,
    },
  },
  best: {
    cellsPerCluster: 100,
    seedsPerCluster: 4,
    priceSteps: 12,
    descent: { scans: 10, sweeps: 100, tolerance: 1e-7 },
    longDescent: { scans: 16, sweeps: 100, tolerance: 1e-7 },
    batchPasses: 12,
    scansAfterBatches: 4,
    swapRounds: 32,
    swapTrials: 3_000,
    mostSwapRows: 10_000,
    rowSwapWork: 4e9,
    cellSwapWork: 4e9,
    swapWorkPerTerm: 0.3,
    mostSwapWork: 1e10,
    restarts: 1_000,
    restartWork: 2e8,
    passes: 12,
    codes: {
      vicinityRounds: 2,
      sampleScans: 16,
      scans: 12,
      lastScanGain: 2e-5,
      sweeps: 16,
      relocations: 12,
      tolerance: 2e-5,
    },
  },
};
