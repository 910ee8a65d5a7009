import {
  alignRight,
  columnsThatFit,
  formatNumbers,
  joinColumns,
  shorten,
} from "../../base/text/table.ts";
import { type Labels, nearestOf, NO_CLUSTER } from "../../base/types/labels.ts";
import { cellsAt, cellToText } from "../frames/cells.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { type Layout, namesOf, type RowWriter } from "../frames/row_writer.ts";

const SHOWN_ROWS = 20;

/** Shows the first rows to a person, and counts the rest. */
export class TableWriter implements RowWriter {
  readonly #layout: Layout;
  readonly #width: number;
  #shownRows: number | undefined;
  #rows = 0;

  constructor(layout: Layout, width: number) {
    this.#layout = layout;
    this.#width = width;
  }

  async *write(frame: InputFrame, labels: Labels): AsyncGenerator<string> {
    this.#rows += frame.rows;
    if (this.#shownRows !== undefined) return;
    const length = this.#shownRows = Math.min(SHOWN_ROWS, frame.rows);
    const column = (name: string, text: (row: number) => string) =>
      alignRight(
        [name, ...Array.from({ length }, (_, i) => text(i))].map(shorten),
      );
    const ifLabelled = (texts: string[]) => (row: number) =>
      labels.clusters[row] === NO_CLUSTER ? "" : texts[row];
    const [cluster, distance, ...lists] = this.#layout.added;
    const distances = [0, ...labels.distances.subarray(0, length)];
    const added = [
      column(
        cluster,
        ifLabelled(Array.from(labels.clusters.subarray(0, length), String)),
      ),
      column(
        distance,
        ifLabelled(formatNumbers(distances.map((x) => x || 0)).slice(1)),
      ),
      ...lists.map((name, i) =>
        column(
          name,
          (row) =>
            nearestOf(labels, row)[i]?.map((x) =>
              Number(x.toPrecision(i ? 3 : 7))
            ).join(" ") ?? "",
        )
      ),
    ];
    const names = namesOf(frame);
    // No more columns than the terminal has cells can show.
    const cells = await cellsAt(frame, [...names.keys()].slice(0, this.#width));
    const shown = columnsThatFit(
      cells.length,
      (i) => column(names[i], (row) => cellToText(cells[i](row))),
      added,
      this.#width,
    );
    yield `${joinColumns([...shown, ...added]).join("\n")}\n`;
    if (shown.length < names.length) {
      const hidden = names.length - shown.length;
      const verb = hidden > 1 ? "do" : "does";
      yield `(${hidden} of ${names.length} columns ${verb} not fit: use --format csv)\n`;
    }
  }

  *end(): Generator<string> {
    const hidden = this.#rows - this.#shownRows!;
    if (hidden === 0) return;
    yield `(${hidden} of ${this.#rows} rows are not shown: use --output or a pipe)\n`;
  }
}
