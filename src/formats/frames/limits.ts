const MIB = 1024 * 1024;

/** The longest CSV record, line of text or JSON row, in bytes. */
export const MAX_LINE_BYTES = 64 * MIB;

/** The most columns in one input, used or not. */
export const MAX_COLUMNS = 262_144;

/** The largest Arrow message header, Arrow footer or Parquet footer. */
export const MAX_METADATA_BYTES = 256 * MIB;

/** The largest Arrow message, unpacked. */
export const MAX_MESSAGE_BYTES = 4096 * MIB;

/** The most values in one column of a batch. */
export const MAX_COLUMN_VALUES = 2 ** 30;

/** The rows from which the columns of untyped input get their types. */
export const SAMPLE_ROWS = 1000;

/** Wide input is sampled in fewer rows, so that memory stays bounded. */
export const SAMPLE_CELLS = 250_000;

/** Even the widest sample has room for a title, a header and some data. */
export const MIN_SAMPLE_ROWS = 8;

/** Formats without batches of their own are read in frames of this many values. */
const FRAME_VALUES = 2 ** 21;
const MAX_FRAME_ROWS = 65_536;

/** The rows of such a frame, if each has `width` values. */
export function frameRows(width: number): number {
  return Math.min(MAX_FRAME_ROWS, Math.ceil(FRAME_VALUES / width));
}

/** The most text that a workbook's cells may share, which is held at once. */
export const MAX_SHARED_TEXT_BYTES = 256 * MIB;
