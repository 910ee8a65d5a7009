// The seam between readers, which know formats, and stages, which know numbers.

import type { Metric } from "./space.ts";

/** A typed array whose elements are ordinary numbers. */
export type NumberArray =
  | Float64Array
  | Float32Array
  | Int32Array
  | Uint32Array
  | Int16Array
  | Uint16Array
  | Int8Array
  | Uint8Array;

/** A value of a categorical column, as text. Null stands for a missing one. */
export type Category = string | null;

/** How many rows something befell in one column. */
export interface ColumnCount {
  /** The column's name. */
  readonly name: string;
  /** The number of rows. */
  readonly rows: number;
}

/** One input column that takes part in the clustering. */
export interface Feature {
  /** The column's name in the input. */
  readonly name: string;
  /** Its coordinates in a center: 1, a vector's length, or one per category. */
  readonly width: number;
  /** Whether the column holds a list per row, even a list of one. */
  readonly isVector: boolean;
  /** If it is categorical: the values whose shares a center lists, in order. */
  readonly categories?: readonly Category[];
}

/** What every chunk of one source has in common. */
export interface FeatureLayout {
  readonly features: readonly Feature[];
  /** The sum of the features' widths. */
  readonly dims: number;
  /** Whether the column types guarantee that float32 holds every value exactly. */
  readonly fitsFloat32: boolean;
  readonly weightColumn: string | null;
  /** Input columns that are neither features nor the weight. */
  readonly ignoredColumns: readonly string[];
}

/** How a stored summary was made. */
export interface SummaryFacts {
  /** The most clusters it is good for. */
  readonly k: number;
  /** The seed of its projection. */
  readonly seed: number;
  readonly metric: Metric;
  readonly standardize: boolean;
  readonly skippedRows: number;
  readonly weightlessRows: number;
}

/** What a summary's cells have besides their means and weights. */
export interface CellStatistics {
  readonly facts: SummaryFacts;
  /** Rows per cell. */
  readonly rowCounts: Float64Array;
  /** Each cell's weighted squared distances to its mean. */
  readonly scatters: Float64Array;
  /** The same per coordinate, `[cells, dims]`; only with `standardize`. */
  readonly spreads: Float64Array | null;
}

/**
 * A run of rows, borrowed until the next chunk is requested and never written
 * to. A null or missing value is NaN; the consumer screens the values.
 */
export interface FeatureChunk {
  readonly layout: FeatureLayout;
  readonly rows: number;
  /** One row-major `[rows, width]` array per feature. */
  readonly values: readonly NumberArray[];
  /** For rows, null exactly when the layout has no weight column. */
  readonly weights: NumberArray | null;
  /** Present if the chunk is one whole summary, and its rows are cells' means. */
  readonly cells?: CellStatistics;
  /** Names a row of this chunk for a message, such as `line 7 of a.csv`. */
  locate(row: number): string;
}

/** Which columns to read, and how to report on the reading. */
export interface ReadRequest {
  /** Feature columns in order; by default, the numeric ones. */
  readonly columns?: readonly string[];
  readonly weight?: string;
  /** Fires when the consumer gives up, so that a stalled read is cancelled. */
  readonly signal: AbortSignal;
  warn(message: string): void;
}

/** Rows that can be read once, or again and again. */
export interface ChunkSource {
  readonly canReopen: boolean;
  open(request: ReadRequest): AsyncIterable<FeatureChunk>;
}

/** A summary outside any heap: what a summary file holds. */
export interface Summary extends CellStatistics {
  readonly layout: FeatureLayout;
  /** `[cells, dims]`, in input units; of unit rows if the metric is cosine. */
  readonly means: Float64Array;
  readonly weights: Float64Array;
}

/** Rows drawn from a stream, as row-major values and their weights. */
export interface Sample {
  readonly values: Float64Array;
  readonly weights: Float64Array;
}
