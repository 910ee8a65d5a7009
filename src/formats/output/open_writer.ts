// Chooses the writer of a format, for the library and the command alike.

import type { Layout, RowWriter } from "../frames/row_writer.ts";

export const WRITE_FORMATS = [
  "arrow",
  "arrow-stream",
  "parquet",
  "csv",
  "json",
] as const;

/** An output format. `arrow` is the IPC file, and `arrow-stream` the IPC stream. */
export type WriteFormat = "arrow" | "arrow-stream" | "parquet" | "csv" | "json";

/** Loads the code of the format, and of no other. */
export async function openWriter(
  format: WriteFormat,
  layout: Layout,
): Promise<RowWriter> {
  if (format === "csv") {
    const { CsvWriter } = await import("../csv/csv_writer.ts");
    return new CsvWriter(layout);
  }
  if (format === "json") {
    const { JsonWriter } = await import("../json/json_writer.ts");
    return new JsonWriter(layout);
  }
  const { TypedColumns } = await import("../typed/typed_columns.ts");
  const columns = new TypedColumns(layout);
  if (format === "parquet") {
    const { ParquetWriter } = await import("../parquet/parquet_writer.ts");
    return new ParquetWriter(layout, columns);
  }
  const { ArrowWriter } = await import("../ipc/ipc_writer.ts");
  return new ArrowWriter(layout, columns, format === "arrow-stream");
}
