// Reads Arrow IPC as frames, one per record batch.

import type { Data } from "../../deps/arrow.ts";
import { schemaColumns } from "../arrow/columns.ts";
import { arrowNumbers } from "../arrow/numbers.ts";
import type { ByteReader, RandomAccess } from "../bytes/byte_reader.ts";
import {
  type Column,
  type Frame,
  locateRows,
  type ReadContext,
} from "../frame.ts";
import { MAX_COLUMN_VALUES } from "../limits.ts";
import { checkLimit, damaged, decoding } from "../messages.ts";
import { BatchLoader } from "./batch_loader.ts";
import { fileMessages } from "./file_layout.ts";
import { type IpcMessage, readAhead } from "./read_ahead.ts";
import type { IpcSchema } from "./schema.ts";
import { streamMessages } from "./stream_layout.ts";

/** A frame of Arrow data, whose columns can also be had untouched. */
export interface IpcFrame extends Frame {
  readonly schema: IpcSchema;
  data(column: number): Promise<Data>;
}

async function* toFrames(
  messages: AsyncIterator<IpcMessage>,
  origin: string,
): AsyncGenerator<IpcFrame> {
  let current:
    | { schema: IpcSchema; loader: BatchLoader; columns: readonly Column[] }
    | undefined;
  let rowsBefore = 0;
  for await (const message of readAhead(messages)) {
    const locate = locateRows(origin, rowsBefore);
    if ("schema" in message) {
      const { schema } = message;
      const describe = () => schemaColumns(schema, current?.columns, locate(0));
      const columns = await decoding(origin, "its schema", describe);
      current = { schema, columns, loader: new BatchLoader(schema, origin) };
      continue;
    }
    if (!current) throw damaged(origin, "it has data before any schema");
    const { schema, loader, columns } = current;
    if ("dictionary" in message) {
      loader.addDictionary(message.dictionary, message.body);
      continue;
    }
    const { batch: header, body } = message;
    const part = `the batch at row ${rowsBefore + 1}`;
    if (!loader.fits(header)) {
      throw damaged(origin, `${part} does not match the schema`);
    }
    const rows = header.length;
    const what = `the number of rows in a batch of ${origin}`;
    checkLimit(what, rows, MAX_COLUMN_VALUES, "write smaller batches");
    rowsBefore += rows;
    const data = (column: number) =>
      decoding(origin, part, () => loader.column({ header, body }, column));
    const numbers = async (column: number, width: number) => {
      const place = { name: columns[column].name, locate };
      return arrowNumbers(await data(column), rows, width, place);
    };
    const { metadata } = schema;
    yield { origin, columns, rows, metadata, locate, numbers, schema, data };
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
