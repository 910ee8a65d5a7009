// Turns frames of any format into Arrow IPC frames with the same columns.

import { Table, tableToIPC } from "../../base/deps/arrow.ts";
import { batchOf } from "../arrow/build_columns.ts";
import { keptMetadata, TypedColumns } from "../arrow/typed_columns.ts";
import { encodable, fieldFor } from "../arrow/types.ts";
import { ByteReader } from "../bytes/byte_reader.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import type { Layout } from "../frames/row_writer.ts";
import { type IpcFrame, ipcStreamFrames, isIpc } from "./ipc_frames.ts";

export class IpcConverter {
  readonly #columns: TypedColumns;

  constructor(layout: Layout) {
    this.#columns = new TypedColumns(layout);
  }

  async convert(frame: InputFrame): Promise<IpcFrame> {
    if (isIpc(frame)) return frame;
    const columns = (await this.#columns.of(frame))
      .map(([field, data]) =>
        [encodable(fieldFor(field, data.type)), data] as const
      );
    const batch = batchOf(columns, keptMetadata(frame));
    const bytes = tableToIPC(new Table(batch), "stream");
    const frames = ipcStreamFrames(ByteReader.of(bytes), frame.origin, console);
    const converted: IpcFrame = (await frames.next()).value;
    return { ...converted, locate: frame.locate };
  }
}
