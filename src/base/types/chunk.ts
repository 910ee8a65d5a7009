// The seam between readers, which know formats, and stages, which know numbers.

import type { Category, Feature } from "./feature.ts";
import type { Metric } from "./space.ts";

export type { Category, Feature };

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

/** How many rows something befell in one column. */
export interface ColumnCount {
  /** The column's name. */
  readonly name: string;
  /** The number of rows. */
  readonly rows: number;
}

/** What every chunk of one source has in common. */
export interface FeatureLayout {
  readonly features: readonly Feature[];
  /** The sum of the features' widths; in a layout of points, their coordinates. */
  readonly dims: number;
  /** Whether the column types guarantee that float32 holds every value exactly. */
  readonly fitsFloat32: boolean;
  readonly weightColumn: string | null;
  /** Input columns that are neither features nor the weight. */
  readonly ignoredColumns: readonly string[];
  /** Categorical columns, which are not among `features` until their rows are read. */
  readonly categorical?: readonly string[];
  /** The column that tells each row's group, and whether its type is text. */
  readonly by?: { readonly name: string; readonly isText: boolean };
}

/** A categorical column of one chunk. */
export interface CategoryColumn {
  /** Per row, a position in `categories`. */
  readonly codes: ArrayLike<number>;
  /** This chunk's own list, in which a category may repeat. */
  readonly categories: readonly Category[];
}

/** The rows that were not taken as they came. */
export interface Omissions {
  readonly skippedRows: number;
  readonly weightlessRows: number;
  readonly filledRows?: number;
  /** The columns to blame for skipped and filled rows. */
  readonly missingColumns?: readonly ColumnCount[];
}

/** What it takes to fill the gaps of cells anew. */
export interface Gaps {
  /** What each numeric coordinate was filled with: the mean of its values, or 0. */
  readonly fills: readonly number[];
  /** `[cells, fills]`: the share of each cell's weight that was filled. */
  readonly shares: Float64Array;
}

/** How a stored summary was made. */
export interface SummaryFacts extends Omissions {
  /** The most clusters it is good for. */
  readonly k: number;
  /** The seed of its projection. */
  readonly seed: number;
  readonly metric: Metric;
  readonly standardize: boolean;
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
  /** Only with `missing: "mean"`. */
  readonly gaps?: Gaps;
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
  /** One per name in `layout.categorical`. */
  readonly categorical?: readonly CategoryColumn[];
  /** Each row's group, if the layout has `by`. */
  readonly keys?: CategoryColumn;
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
  /** Columns to read as categories, whether or not `columns` names them. */
  readonly categorical?: readonly string[];
  /** With `"geo"`, the features are a latitude and a longitude, in that order. */
  readonly metric?: Metric;
  readonly weight?: string;
  /** The column that tells each row's group. It is never a feature. */
  readonly by?: string;
  /** Fires when the consumer gives up, so that a stalled read is cancelled. */
  readonly signal: AbortSignal;
  warn(message: string): void;
}

/** How far the pass over some files has come. */
export interface ReadMeter {
  readonly isReading: boolean;
  /** Null if their size is not known. */
  readonly share: number | null;
}

/** Rows that can be read once, or again and again. */
export interface ChunkSource {
  readonly canReopen: boolean;
  readonly meter?: ReadMeter;
  open(request: ReadRequest): AsyncIterable<FeatureChunk>;
}

/** Cells outside any heap. */
export interface CellTable extends Omit<CellStatistics, "facts"> {
  readonly layout: FeatureLayout;
  /** `[cells, dims]`, the means of points that are not standardized. */
  readonly means: Float64Array;
  readonly weights: Float64Array;
}

/** What a summary file holds. */
export interface Summary extends CellTable {
  readonly facts: SummaryFacts;
}

/** Rows drawn from a stream, as row-major values and their weights. */
export interface Sample {
  readonly values: Float64Array;
  readonly weights: Float64Array;
  /** Their clusters, if those do not follow from the model. */
  readonly labels?: Int32Array;
}
