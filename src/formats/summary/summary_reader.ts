// Gathers the frames of stored summaries into one checked chunk each.

import { MAX_MAGNITUDE } from "../../base/limits.ts";
import { counted } from "../../base/text/counts.ts";
import {
  listNames,
  option,
  quote,
  refuseSummary,
} from "../../base/text/messages.ts";
import type {
  Feature,
  FeatureChunk,
  NumberArray,
  ReadRequest,
} from "../../base/types/chunk.ts";
import type { Frame } from "../../base/types/frame.ts";
import { categoricalOf } from "../../features/encodings/categories.ts";
import { pointDims, pointFeatures } from "../../features/space.ts";
import { METADATA_KEYS } from "../arrow/marks.ts";
import {
  columnsOf,
  concatenate,
  digestOf,
  type Header,
  HEADER_KEY,
} from "./format.ts";
import { readHeader } from "./read_header.ts";

/** A summary whose cells have not all arrived. */
interface Draft {
  readonly header: Header;
  readonly headerText: string | undefined;
  readonly checksum: string | undefined;
  readonly locate: Frame["locate"];
  /** Per column, the values of each frame so far. */
  readonly pieces: NumberArray[][];
  cells: number;
}

const isCoordinate = (x: number) => Math.abs(x) <= 2 * MAX_MAGNITUDE;
const isAmount = (x: number) => x >= 0 && x < Infinity;

function startDraft(frame: Frame): Draft {
  const header = readHeader(frame);
  return {
    header,
    headerText: frame.metadata?.get(HEADER_KEY),
    checksum: frame.metadata?.get(METADATA_KEYS.checksum),
    locate: frame.locate,
    pieces: columnsOf(header).map(() => []),
    cells: 0,
  };
}

async function addCells(draft: Draft, frame: Frame): Promise<void> {
  if (frame.rows === 0) return;
  const { header, locate, pieces } = draft;
  for (const [i, { name, width, isVector }] of columnsOf(header).entries()) {
    const column = frame.columns.at(i);
    const isInPlace = column?.kind === (isVector ? "vector" : "number") &&
      column.name.startsWith(name);
    if (!isInPlace) {
      refuseSummary(locate(0), `its column ${i + 1} is not ${quote(name)}`);
    }
    pieces[i].push((await frame.numbers(i, width)).slice());
  }
  draft.cells += frame.rows;
}

function refuseCellCount({ locate, cells, header }: Draft): never {
  refuseSummary(
    locate(0),
    `it has ${counted(cells, "row")} where its header says ${header.cells}`,
    "pass each summary whole, and merge summaries only with summarize",
  );
}

async function toChunk(draft: Draft): Promise<FeatureChunk> {
  const { header, locate } = draft;
  const columns = draft.pieces.map(concatenate);
  if (await digestOf(draft.headerText!, columns) !== draft.checksum) {
    refuseSummary(locate(0), "it has changed since it was written");
  }
  const values = columns.splice(0, pointFeatures(header).length);
  const [rowCounts, weights, scatters, ...extras] = columns;
  const spreads = header.standardize ? extras.shift()! : null;
  const [shares = new Float64Array()] = extras;
  const gaps = header.means && { fills: header.means, shares };
  // A checksum shows that the values are the writer's, not that they are sound.
  const isSound = values.every((column) => column.every(isCoordinate)) &&
    columns.every((column) => column.every(isAmount)) &&
    rowCounts.every((count) => Number.isSafeInteger(count) && count > 0) &&
    !weights.includes(0) && shares.every((share) => share <= 1);
  if (!isSound) refuseSummary(locate(0), "it holds an impossible value");
  const { weightColumn, ignoredColumns } = header;
  const features = header.features.map(
    ({ name, width, isVector, categories }): Feature => ({
      name,
      width,
      isVector,
      ...categories && { categories },
    }),
  );
  return {
    layout: {
      features,
      dims: pointDims(header),
      fitsFloat32: false,
      weightColumn,
      ignoredColumns,
    },
    rows: header.cells,
    values,
    weights,
    cells: { facts: header, rowCounts, scatters, spreads, gaps },
    locate,
  };
}

/** Reads the summaries of one source, however their batches were cut. */
export class SummaryReader {
  readonly #columns: ReadRequest["columns"];
  readonly #categorical: readonly string[];
  /** Undefined until the request or the first summary has settled it. */
  #weight: string | null | undefined;
  #draft: Draft | undefined;

  constructor({ columns, categorical = [], weight }: ReadRequest) {
    this.#categorical = categorical;
    this.#columns = columns;
    this.#weight = weight;
  }

  /** Takes a frame that holds cells, and gives the summary if it is complete. */
  async add(frame: Frame): Promise<FeatureChunk | null> {
    const checksum = frame.metadata?.get(METADATA_KEYS.checksum);
    if (checksum !== this.#draft?.checksum) this.finish();
    // An empty batch may trail a summary, and starts no other.
    if (frame.rows === 0 && readHeader(frame).cells > 0) return null;
    const draft = this.#draft ??= startDraft(frame);
    await addCells(draft, frame);
    if (draft.cells < draft.header.cells) return null;
    if (draft.cells > draft.header.cells) refuseCellCount(draft);
    this.#draft = undefined;
    const chunk = await toChunk(draft);
    this.#checkColumns(draft.header, draft.locate(0));
    return chunk;
  }

  /** Refuses a summary that was begun and not completed. */
  finish(): void {
    if (this.#draft) refuseCellCount(this.#draft);
  }

  #checkColumns(header: Header, place: string): void {
    const { features, weightColumn, metric } = header;
    const categorical = categoricalOf(header).map(({ name }) => name);
    const names = features.map(({ name }) => name);
    const key = (list: readonly string[]): string =>
      JSON.stringify(metric === "geo" ? list.toSorted() : list).normalize();
    const numericKey = (list: readonly string[]): string =>
      key(list.filter((name) => !categorical.includes(name)));
    if (
      this.#categorical.length > 0 &&
      key(this.#categorical) !== key(categorical)
    ) {
      refuseSummary(
        place,
        `its categorical features are ${listNames(categorical)}, not ${
          listNames(this.#categorical)
        }`,
        `leave out ${option("categorical")}, or summarize those columns`,
      );
    }
    if (this.#columns && numericKey(this.#columns) !== numericKey(names)) {
      refuseSummary(
        place,
        `its features are ${listNames(names)}, not ${listNames(this.#columns)}`,
        `leave out ${option("columns")}, or summarize those columns`,
      );
    }
    if (this.#weight === undefined) this.#weight = weightColumn;
    const [has, wanted] = [weightColumn, this.#weight].map((name) =>
      name === null ? "no weight" : `weight ${quote(name.normalize())}`
    );
    if (has === wanted) return;
    refuseSummary(
      place,
      `it has ${has} where ${wanted} is expected`,
      `make every summary with the same value of ${option("weight")}`,
    );
  }
}
