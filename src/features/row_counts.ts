// Counts the rows that could not be taken as they were.

import type { ColumnCount, Omissions } from "../base/types/chunk.ts";

/** Rows by column. */
export class ColumnCounts {
  readonly #rows = new Map<string, number>();

  add(name: string, rows = 1): void {
    this.#rows.set(name, (this.#rows.get(name) ?? 0) + rows);
  }

  /** The most rows first, and then by name. */
  list(): ColumnCount[] {
    return Array.from(this.#rows, ([name, rows]) => ({ name, rows }))
      .sort((a, b) => b.rows - a.rows || (a.name < b.name ? -1 : 1));
  }
}

export class RowCounts {
  skippedRows = 0;
  weightlessRows = 0;
  filledRows = 0;
  /** The columns to blame for skipped and filled rows. */
  readonly missing = new ColumnCounts();

  add(other: Omissions): void {
    this.skippedRows += other.skippedRows;
    this.weightlessRows += other.weightlessRows;
    this.filledRows += other.filledRows ?? 0;
    for (const { name, rows } of other.missingColumns ?? []) {
      this.missing.add(name, rows);
    }
  }

  get omissions(): Omissions {
    const { skippedRows, weightlessRows, filledRows } = this;
    const missingColumns = this.missing.list();
    return {
      skippedRows,
      weightlessRows,
      ...filledRows > 0 && { filledRows },
      ...missingColumns.length > 0 && { missingColumns },
    };
  }
}
