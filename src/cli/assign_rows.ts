// The work of `assign` and `fit --labels`: rows, labelled and encoded as they come.

import { checkAssignment } from "../api/options/assign_options.ts";
import { DualmeansError } from "../base/errors.ts";
import { counted } from "../base/text/counts.ts";
import { printableLines } from "../base/text/safe_text.ts";
import type { Labels } from "../base/types/labels.ts";
import type { Model } from "../base/types/model.ts";
import type { AssignOptions } from "../base/types/options.ts";
import { notUtf8 } from "../formats/bytes/encodings.ts";
import { isCsv } from "../formats/csv/csv_frames.ts";
import type { InputFrame } from "../formats/frames/input_frame.ts";
import type { Layout, Piece, RowWriter } from "../formats/frames/row_writer.ts";
import { openWriter } from "../formats/output/open_writer.ts";
import { TableWriter } from "../formats/terminal/table_writer.ts";
import { Labeller } from "../run/labeller.ts";
import { type Destination, writeFormatOf } from "./destination.ts";
import { type Status, terminalWidth } from "./status.ts";
import { writeOutput } from "./write_output.ts";

async function writerFor(
  layout: Layout,
  { format, path }: Destination,
): Promise<RowWriter> {
  if (format === "table") return new TableWriter(layout, terminalWidth());
  return await openWriter(writeFormatOf(format, path), layout);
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
    "The input is empty, without even a header. Check the step that wrote it.",
  );
}

/** Writes every row with its labels, which `observe` sees too. */
export async function writeLabelled(
  frames: AsyncIterable<InputFrame>,
  labeller: Labeller,
  destination: Destination,
  status: Status,
  observe?: (frame: InputFrame, labels: Labels) => Promise<void>,
): Promise<void> {
  async function* encode(): AsyncGenerator<Piece> {
    let writer: RowWriter | undefined;
    for await (const frame of withRows(frames)) {
      const labels = await labeller.label(frame);
      await observe?.(frame, labels);
      if (!writer) {
        const added = labeller.namesBeside(frame.columns);
        const features = labeller.featuresIn(frame);
        writer = await writerFor(
          { first: frame, added, features },
          destination,
        );
      }
      if (isCsv(frame) && !frame.isUtf8()) {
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
    const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });
    for await (const piece of encode()) {
      yield printableLines(
        typeof piece === "string" ? piece : utf8.decode(piece),
      );
    }
  }

  await writeOutput(
    destination.path,
    destination.isTerminal ? show() : encode(),
  );
  labeller.finish();
}

export async function assignRows(
  frames: AsyncIterable<InputFrame>,
  model: Model,
  options: AssignOptions,
  destination: Destination,
  status: Status,
): Promise<void> {
  const started = performance.now();
  checkAssignment(model, options);
  using labeller = new Labeller(model, { ...options, onWarning: status.warn });
  await writeLabelled(frames, labeller, destination, status);
  const seconds = (performance.now() - started) / 1000;
  status.note(
    `${counted(labeller.rows, "row")} assigned to ` +
      `${counted(model.centers.length, "cluster")}, ${seconds.toFixed(2)} s`,
  );
}
