// Reads Arrow IPC as frames, one per record batch.

import type { Data } from "../../base/deps/arrow.ts";
import { BatchHeader } from "../../base/deps/arrow_ipc.ts";
import { checkLimit, damaged, decoding } from "../../base/text/messages.ts";
import {
  type Column,
  locateRows,
  type ReadContext,
} from "../../base/types/frame.ts";
import { arrowCells } from "../arrow/arrow_cells.ts";
import { arrowFrame } from "../arrow/arrow_frame.ts";
import { schemaWatcher } from "../arrow/columns.ts";
import type { TypedFrame } from "../arrow/typed_frame.ts";
import type { ByteReader, RandomAccess } from "../bytes/byte_reader.ts";
import type { InputFrame } from "../frames/input_frame.ts";
import { MAX_COLUMN_VALUES } from "../frames/limits.ts";
import { type Batch, BatchLoader } from "./batch_loader.ts";
import { fileMessages } from "./file_layout.ts";
import { type IpcMessage, readAhead } from "./read_ahead.ts";
import type { IpcSchema } from "./schema.ts";
import { streamMessages } from "./stream_layout.ts";

export type DictionaryMessage = Extract<IpcMessage, { dictionary: unknown }>;

/** A frame of Arrow data, whose columns can also be had untouched. */
export interface IpcFrame extends TypedFrame {
  readonly format: "ipc";
  readonly schema: IpcSchema;
  /** The message itself, not decoded. */
  readonly batch: Batch;
  /** The messages that came since the last frame with rows. */
  readonly dictionaries: readonly DictionaryMessage[];
}

export function isIpc(frame: InputFrame): frame is IpcFrame {
  return frame.format === "ipc";
}

/** What holds from one schema message to the next. */
interface Section {
  readonly schema: IpcSchema;
  readonly fields: TypedFrame["fields"];
  readonly loader: BatchLoader;
  readonly columns: readonly Column[];
  dictionaries: DictionaryMessage[];
}

function ipcFrame(
  origin: string,
  { schema, fields, loader, columns, dictionaries }: Section,
  batch: Batch,
  rowsBefore: number,
): IpcFrame {
  const rows = batch.header.length, part = `the batch at row ${rowsBefore + 1}`;
  const decoded: Promise<Data>[] = [];
  const data = (column: number) =>
    decoded[column] ??= decoding(
      origin,
      part,
      () => loader.column(batch, column),
    );
  return {
    ...arrowFrame({ origin, schema, columns, rows, rowsBefore, data }),
    format: "ipc",
    schema,
    fields,
    batch,
    dictionaries,
    data,
    cells: async (column) =>
      arrowCells(await data(column), fields[column]!, origin),
  };
}

async function* toFrames(
  messages: AsyncIterator<IpcMessage>,
  origin: string,
): AsyncGenerator<IpcFrame> {
  const columnsOf = schemaWatcher();
  let section: Section | undefined;
  let rowsBefore = 0;
  let hasBatches = false;
  for await (const message of readAhead(messages)) {
    if ("schema" in message) {
      const { schema } = message, location = locateRows(origin, rowsBefore)(0);
      const describe = () => columnsOf(schema, location);
      const columns = await decoding(origin, "its schema", describe);
      const loader = new BatchLoader(schema, origin);
      const fields = schema.fields.map(({ decoded }) => decoded);
      section = { schema, fields, columns, loader, dictionaries: [] };
      continue;
    }
    if (!section) throw damaged(origin, "it has data before any schema");
    if ("dictionary" in message) {
      section.loader.addDictionary(message.dictionary, message.body);
      section.dictionaries.push(message);
      continue;
    }
    const { batch: header, body } = message;
    if (!section.loader.fits(header)) {
      const fault = `the batch at row ${
        rowsBefore + 1
      } does not match the schema`;
      throw damaged(origin, fault);
    }
    const what = `the number of rows in a batch of ${origin}`;
    checkLimit(what, header.length, MAX_COLUMN_VALUES, "write smaller batches");
    yield ipcFrame(origin, section, { header, body }, rowsBefore);
    if (header.length > 0) section.dictionaries = [];
    rowsBefore += header.length;
    hasBatches = true;
  }
  if (section && !hasBatches) {
    const header = new BatchHeader(0, [], [], null);
    yield ipcFrame(origin, section, { header, body: new Uint8Array(0) }, 0);
  }
}

/** Reads the streaming layout, in which streams may follow one another. */
export function ipcStreamFrames(
  reader: ByteReader,
  origin: string,
  { warn }: Pick<ReadContext, "warn">,
): AsyncGenerator<IpcFrame> {
  return toFrames(streamMessages(reader, origin, warn), origin);
}

/** Reads the file layout, also known as Feather version 2. */
export function ipcFileFrames(
  file: RandomAccess,
  origin: string,
): AsyncGenerator<IpcFrame> {
  return toFrames(fileMessages(file, origin), origin);
}
