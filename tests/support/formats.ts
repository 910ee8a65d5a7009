// Builds inputs of several formats, and reads bytes without touching the disk.

import { Buffer } from "node:buffer";
import { crc32 } from "node:zlib";
import { byteFrames } from "../../src/formats/byte_frames.ts";
import { ByteReader } from "../../src/formats/bytes/byte_reader.ts";
import { framesToChunks } from "../../src/formats/chunk_source.ts";
import { cellsAt, cellToJson } from "../../src/formats/frames/cells.ts";
import { concat, encode, readChunks } from "./inputs.ts";

/** The frames of bytes that arrive as from a pipe. */
export function framesOf(content, { name = "in", ...options } = {}, context?) {
  const bytes = typeof content === "string" ? encode(content) : content;
  const input = {
    origin: name,
    reader: ByteReader.of(bytes),
    async randomAccess(reader) {
      const all = concat(...await Array.fromAsync(reader.chunks()));
      const readAt = (at, target) =>
        Promise.resolve(target.set(all.subarray(at, at + target.length)));
      return { size: all.length, readAt };
    },
  };
  return byteFrames(input, options, context ?? { ...options, warn() {} });
}

/** What a fit reads. */
export function readBytes(content, options = {}) {
  const open = (context) => framesOf(content, options, context);
  return readChunks(framesToChunks(false, open), options);
}

/** Every row with all its cells, as `assign` passes them on. */
export async function recordsOf(content, options = {}) {
  const records = [];
  for await (const frame of framesOf(content, options)) {
    const columns = await cellsAt(frame, frame.columns.keys());
    for (let row = 0; row < frame.rows; row++) {
      records.push(
        Object.fromEntries(
          frame.columns.map((
            { name },
            i,
          ) => [name, JSON.parse(cellToJson(columns[i](row)))]),
        ),
      );
    }
  }
  return records;
}

export const bytesOf = (array) => new Uint8Array(array.buffer);

export function npy(descr, shape, values, order = "False") {
  const header =
    `{'descr': ${descr}, 'fortran_order': ${order}, 'shape': (${shape},), }\n`;
  return concat(
    Buffer.from("\x93NUMPY\x01\0", "latin1"),
    bytesOf(Uint16Array.of(header.length)),
    encode(header),
    bytesOf(values),
  );
}

export function vecs(rows, Values = Float32Array) {
  return concat(
    ...rows.flatMap((
      row,
    ) => [bytesOf(Int32Array.of(row.length)), bytesOf(Values.from(row))]),
  );
}

/** A zip archive whose members are stored as they are. */
export function zip(members) {
  const words = (...values) => bytesOf(Uint32Array.from(values));
  const body = [], directory = [];
  for (const [name, content] of Object.entries(members)) {
    const bytes = typeof content === "string" ? encode(content) : content;
    const facts = words(crc32(bytes), bytes.length, bytes.length, name.length);
    const start = concat(...body).length;
    body.push(
      words(0x04034b50, 20),
      new Uint8Array(6),
      facts,
      encode(name),
      bytes,
    );
    directory.push(
      words(0x02014b50, 0, 0, 0),
      facts,
      new Uint8Array(10),
      words(start),
      encode(name),
    );
  }
  const [data, list] = [concat(...body), concat(...directory)];
  return concat(
    data,
    list,
    words(0x06054b50, 0, 0, list.length, data.length),
    new Uint8Array(2),
  );
}

/** A workbook around the XML of its rows. */
export function workbook(rows, strings = "") {
  const link = (id, type, target) =>
    `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  return zip({
    "_rels/.rels": `<r>${link(1, "officeDocument", "xl/workbook.xml")}</r>`,
    "xl/workbook.xml":
      '<w><sheet name="Old" state="hidden" r:id="9"/><sheet name="S" r:id="1"/></w>',
    "xl/_rels/workbook.xml.rels": `<r>${link(9, "worksheet", "old.xml")}${
      link(1, "worksheet", "/xl/S.xml")
    }${link(2, "sharedStrings", "t.xml")}</r>`,
    "xl/t.xml": `<sst>${strings}</sst>`,
    "xl/S.xml": concat(
      encode("<x:sheetData>"),
      typeof rows === "string" ? encode(rows) : rows,
      encode("</x:sheetData>"),
    ),
  });
}

export function workbookFixture(name) {
  return Deno.readFileSync(
    new URL(`../../fixtures/workbooks/${name}.xlsx`, import.meta.url),
  );
}
