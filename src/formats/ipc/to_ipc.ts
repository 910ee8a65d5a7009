// Turns frames of any format into Arrow IPC frames with the same columns.

import { arrow, Table } from "../../base/deps/arrow.ts";
import { batchOf } from "../arrow/build_columns.ts";
import { type ColumnSource, keptMetadata } from "../arrow/typed_frame.ts";
import { encodable, fieldFor } from "../arrow/types.ts";
import { ByteReader } from "../bytes/byte_reader.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { type IpcFrame, ipcStreamFrames, isIpc } from "./ipc_frames.ts";

export async function toIpc(
  frame: InputFrame,
  source: ColumnSource,
  isLabelled = true,
): Promise<IpcFrame> {
  if (isIpc(frame)) return frame;
  const columns = (await source.of(frame))
    .map(([field, data]) =>
      [encodable(fieldFor(field, data.type)), data] as const
    );
  const batch = batchOf(columns, keptMetadata(frame, isLabelled));
  // Its pieces are views of the columns, so the message is their only copy.
  const pieces = arrow.RecordBatchStreamWriter.writeAll(new Table(batch));
  const frames = ipcStreamFrames(
    ByteReader.from(pieces),
    frame.origin,
    console,
  );
  const converted: IpcFrame = (await frames.next()).value;
  return { ...converted, locate: frame.locate };
}
