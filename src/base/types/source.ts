// What a caller of the library may pass as data.

/** An Arrow `RecordBatch`, from any version of apache-arrow. */
export interface BatchLike {
  /** The names and types of its columns. */
  readonly schema: { readonly fields: readonly { readonly name: string }[] };
  /** Its number of rows. */
  readonly numRows: number;
  /** Its buffers. */
  readonly data: object;
}

/** An Arrow `Table`, from any version of apache-arrow. */
export interface TableLike {
  /** Its record batches, in order. */
  readonly batches: readonly BatchLike[];
}

/** One row: an array or typed array of values, or an object of named values. */
export type Row = object;

/** Batches or rows, all at once or as they come. */
export type OpenSource =
  | TableLike
  | BatchLike
  | ReadableStream<BatchLike | Row>
  | AsyncIterable<BatchLike | Row>
  | Iterable<BatchLike | Row>;

/**
 * Data to cluster. A table, a batch, an array, or a function that opens the
 * same data anew on each call, can be read more than once.
 */
export type Source = OpenSource | (() => OpenSource | Promise<OpenSource>);
