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

/** Rows that lie end to end in one typed array, which is read in place. */
export interface FlatRows {
  /** Row after row, such as a `Float32Array` of embeddings or a canvas's pixels. */
  readonly values: ArrayBufferView & ArrayLike<number | bigint>;
  /** The number of values in each row. */
  readonly width: number;
}

/** Batches or rows, all at once or as they come. */
export type OpenSource =
  | TableLike
  | BatchLike
  | FlatRows
  | ReadableStream<BatchLike | Row>
  | AsyncIterable<BatchLike | Row>
  | Iterable<BatchLike | Row>;

/**
 * Data to cluster. What is held in memory can be read more than once. So can
 * `readBatches` of anything but a stream, and a function that opens the same
 * data anew on each call.
 */
export type Source = OpenSource | (() => OpenSource | Promise<OpenSource>);

/**
 * The bytes of one file, or where to find them. A string is a path or an
 * `http(s)` URL; in a browser it is a URL, which may be relative to the page.
 */
export type ByteSource =
  | string
  | URL
  | Response
  | Blob
  | ArrayBuffer
  | Uint8Array
  | ReadableStream<Uint8Array>
  | AsyncIterable<Uint8Array>;
