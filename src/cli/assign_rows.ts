// The work of `assign`: the inputs' rows, labelled and encoded as they come.

import { Labeller } from "../assign/labeller.ts";
import type { AssignOptions } from "../assign/assign_options.ts";
import { DualmeansError } from "../errors.ts";
import type { InputFrame } from "../input/byte_frames.ts";
import { notUtf8 } from "../input/bytes/encodings.ts";
import type { Model } from "../model.ts";
import { counted } from "../output/counts.ts";
import { CsvWriter } from "../output/labelled/csv_writer.ts";
import { JsonWriter } from "../output/labelled/json_writer.ts";
import type {
  Layout,
  Piece,
  RowWriter,
} from "../output/labelled/row_writer.ts";
import { TableWriter } from "../output/labelled/table_writer.ts";
import { printableLines } from "../output/safe_text.ts";
import { type Destination, isArrowStream } from "./destination.ts";
import { type Status, terminalWidth } from "./status.ts";
import { writeOutput } from "./write_output.ts";

async function openWriter(
  layout: Layout,
  destination: Destination,
): Promise<RowWriter> {
  switch (destination.format) {
    case "table":
      return new TableWriter(layout, terminalWidth());
    case "csv":
      return new CsvWriter(layout);
    case "json":
      return new JsonWriter(layout);
    case "arrow": {
      const { ArrowWriter } = await import(
        "../output/labelled/arrow_writer.ts"
      );
      return new ArrowWriter(layout, isArrowStream(destination));
    }
  }
}

/** The frames that have rows, or else one that has the columns. */
async function* withRows(
  frames: AsyncIterable<InputFrame>,
): AsyncGenerator<InputFrame, void, void> {
  let empty: InputFrame | undefined;
  let hasRows = false;
  for await (const frame of frames) {
    hasRows ||= frame.rows > 0;
    if (frame.rows > 0) yield frame;
    else empty ??= frame;
  }
  if (hasRows) return;
  if (empty) return yield empty;
  throw new DualmeansError(
    "NO_ROWS",
    "Cannot label as the input is empty, without even a header: check the " +
      "step that wrote it",
  );
}

export async function assignRows(
  frames: AsyncIterable<InputFrame>,
  model: Model,
  options: AssignOptions,
  destination: Destination,
  status: Status,
): Promise<void> {
  const started = performance.now();
  using labeller = new Labeller(model, { ...options, onWarning: status.warn });

  async function* encode(): AsyncGenerator<Piece> {
    let writer: RowWriter | undefined;
    for await (const frame of withRows(frames)) {
      const labels = await labeller.label(frame);
      if (!writer) {
        const added = labeller.namesBeside(frame.columns);
        const features = labeller.featuresIn(frame);
        writer = await openWriter(
          { first: frame, added, features },
          destination,
        );
      }
      if (frame.format === "csv" && !frame.isUtf8()) {
        labeller.warn(notUtf8(frame.origin));
      }
      yield* writer.write(frame, labels);
      // The bar would be drawn in among the rows.
      if (destination.isTerminal) continue;
      status.progress({ stage: "assign", rows: labeller.rows, fraction: null });
    }
    yield* writer!.end();
  }
  async function* show(): AsyncGenerator<string> {
    for await (const text of encode()) yield printableLines(text as string);
  }

  await writeOutput(
    destination.path,
    destination.isTerminal ? show() : encode(),
  );
  labeller.finish();
  const seconds = (performance.now() - started) / 1000;
  status.note(
    `${counted(labeller.rows, "row")} assigned to ` +
      `${counted(model.centers.length, "cluster")}, ${seconds.toFixed(2)} s`,
  );
}
