// Reads one leaf from page to page, as runs of whole rows.

import type { ColumnMetaData } from "../../../base/deps/hyparquet.ts";
import { Bytes, Values } from "./buffers.ts";
import {
  DataPage,
  discard,
  type Leaf,
  PART_SLOTS,
  Slots,
} from "./data_page.ts";
import type { Desk, Desks } from "./desks.ts";
import { readDictionary, type Source } from "./dictionary.ts";
import { valueDecoder } from "./encodings.ts";
import type { PageFile } from "./page_file.ts";
import type { PageHeader } from "./page_header.ts";
import { Stock } from "./stock.ts";

/** Rows that are passed over are read in runs of this many. */
const SKIPPED_ROWS = 1024;

/** Up to this width, room is made for rows before the file has shown them. */
const MAX_RESERVED_WIDTH = 16;

/** How far a leaf has been read within one row group. */
interface Place {
  readonly chunk: ColumnMetaData;
  row: number;
  /** The position of the next header, and the slots of the pages from there on. */
  next: number;
  slotsAfter: number;
  header?: PageHeader;
  /** The slots that are left in that header's page. */
  left: number;
  dictionary?: PageHeader;
}

/** Where a chunk's pages start. Some writers give 0 for a missing offset. */
export function startOf(chunk: ColumnMetaData): number {
  const offsets = [chunk.dictionary_page_offset, chunk.data_page_offset];
  return Math.min(...offsets.map(Number).filter((offset) => offset > 0));
}

export class LeafReader {
  readonly #leaf: Leaf;
  readonly #file: PageFile;
  readonly #desks: Desks;
  readonly #slots = new Slots();
  #place!: Place;
  #stock: Stock | undefined;
  #desk: Desk | undefined;
  /** What lies unpacked on the desk. */
  #page: DataPage | undefined;
  #dictionary: PageHeader | undefined;

  constructor(leaf: Leaf, file: PageFile, desks: Desks) {
    this.#leaf = leaf;
    this.#file = file;
    this.#desks = desks;
  }

  /**
   * Gives rows of a chunk, which last until the next call. A flat leaf that has
   * to read for them decodes `ahead` rows at once, if that is more.
   */
  async read(
    chunk: ColumnMetaData,
    start: number,
    rows: number,
    ahead: number,
  ): Promise<Slots> {
    const stocked = this.#stock?.take(chunk, start, rows);
    if (stocked) return stocked;
    this.#stock = undefined;
    const { maxRepetition, maxDefinition } = this.#leaf;
    if (ahead <= rows || maxRepetition > 0) {
      return await this.#decode(chunk, start, rows);
    }
    const slots = await this.#decode(chunk, start, ahead);
    this.#stock = new Stock(slots, maxDefinition, chunk, start);
    return this.#stock.take(chunk, start, rows)!;
  }

  async #decode(
    chunk: ColumnMetaData,
    start: number,
    rows: number,
  ): Promise<Slots> {
    if (this.#place?.chunk !== chunk || this.#place.row > start) {
      const slotsAfter = Number(chunk.num_values);
      this.#place = {
        chunk,
        row: 0,
        next: startOf(chunk),
        slotsAfter,
        left: 0,
      };
      this.#page = undefined;
    }
    const desk = this.#desk ??= this.#desks.take();
    try {
      while (this.#place.row < start) {
        await this.#readRows(Math.min(SKIPPED_ROWS, start - this.#place.row));
      }
      await this.#readRows(rows);
    } catch (error) {
      // It stopped between rows, so another read must start over.
      this.#place.row = Infinity;
      throw error;
    }
    if (!this.#desks.mayKeep(desk)) {
      this.#desk = this.#page = this.#dictionary = undefined;
    }
    return this.#slots;
  }

  get isAtEnd(): boolean {
    return this.#place.left === 0 && this.#place.slotsAfter === 0;
  }

  /** The dictionary of the chunk that was read last, if it has one. */
  async categories(): Promise<Values | undefined> {
    const header = this.#place.dictionary;
    return header &&
      await readDictionary(this.#source, header, new Bytes(), new Values());
  }

  get #source(): Source {
    return {
      file: this.#file,
      codec: this.#place.chunk.codec,
      leaf: this.#leaf,
    };
  }

  async #readRows(rows: number): Promise<void> {
    const place = this.#place, isFlat = this.#leaf.maxRepetition === 0;
    const { width } = this.#leaf;
    const out = this.#slots.reset(width), starts = out.rowStarts;
    // Growing page by page would take up to twice the memory.
    if (width <= MAX_RESERVED_WIDTH) out.values.bytes.reserve(rows * width);
    // Only the start of the next row tells that a list has ended.
    let isDone = false;
    while (!isDone && !this.isAtEnd) {
      if (place.left === 0) await this.#nextHeader();
      if (place.left === 0) continue;
      const page = this.#page ??= await this.#openPage();
      let count = Math.min(page.left, PART_SLOTS, rows - out.count);
      if (!isFlat) {
        const levels = page.peek();
        let at = levels.indexOf(0);
        for (
          ;
          at >= 0 && starts.length < rows;
          at = levels.indexOf(0, at + 1)
        ) {
          starts.push(out.count + at);
        }
        isDone = at >= 0;
        count = isDone ? at : levels.length;
      }
      if (count > 0) await page.take(count, out);
      place.left = page.left;
      isDone ||= isFlat && out.count === rows;
    }
    if ((isFlat ? out.count : starts.length) < rows || starts[0] > 0) {
      throw new Error("it has fewer rows than its footer says");
    }
    place.row += rows;
  }

  async #nextHeader(): Promise<void> {
    const place = this.#place, header = await this.#file.header(place.next);
    place.next = header.end;
    if (header.type === "DICTIONARY_PAGE") {
      if (place.dictionary) throw new Error("it has a second dictionary");
      place.dictionary = header;
    } else if (header.type !== "INDEX_PAGE") {
      if (!header.type || !(header.slots <= place.slotsAfter)) {
        throw new Error("a page is not what its footer says");
      }
      place.header = header;
      place.left = header.slots;
      place.slotsAfter -= header.slots;
      this.#page = undefined;
    }
  }

  /** Unpacks the current page, and passes over what was read of it before. */
  async #openPage(): Promise<DataPage> {
    const { chunk, dictionary, left } = this.#place;
    const header = this.#place.header!, desk = this.#desk!, leaf = this.#leaf;
    const hasKeys = header.encoding?.endsWith("_DICTIONARY");
    if (hasKeys && (!dictionary || dictionary !== this.#dictionary)) {
      await desk.dictionary.open(this.#source, dictionary, desk.page);
      this.#dictionary = dictionary;
    }
    const body = await this.#file.body(header, chunk.codec, desk.page);
    const isLoose = body.bytes.buffer !== desk.page.array.buffer;
    desk.loose = isLoose ? body.bytes.length : 0;
    const page = new DataPage(
      header,
      body,
      leaf,
      desk.window,
      (bytes, first) =>
        hasKeys
          ? desk.dictionary.decoder(bytes, first, this.#desks.keys)
          : discard(
            valueDecoder(bytes, header.encoding, leaf, header.slots),
            first,
            leaf.width,
          ),
    );
    page.skip(page.left - left);
    return page;
  }
}
