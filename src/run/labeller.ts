// Labels the frames of one stream, whatever their format.

import { freeName } from "../base/text/center_names.ts";
import { counted } from "../base/text/counts.ts";
import { quote, warnOnConsole } from "../base/text/messages.ts";
import {
  filledWithMeans,
  inColumns,
  rowsWithGaps,
} from "../base/text/missing.ts";
import type { Feature, FeatureChunk } from "../base/types/chunk.ts";
import type { Frame } from "../base/types/frame.ts";
import {
  blankLabels,
  LABEL_NAMES,
  type LabelNames,
  type Labels,
} from "../base/types/labels.ts";
import type { Model } from "../base/types/model.ts";
import type { AssignOptions, Pool } from "../base/types/options.ts";
import { Crew } from "../compute/threads/crew.ts";
import { WorkerPool } from "../compute/threads/pool.ts";
import { FeatureReader } from "../features/columns/feature_reader.ts";
import { categoricalOf, numericOf } from "../features/encodings/categories.ts";
import { mostClusters } from "../features/groups/group_model.ts";
import { centersInSpace, isPlain, pointDims } from "../features/space.ts";
import { storedLayout } from "../features/stored_rows.ts";
import { Replay } from "./held_labels.ts";
import {
  Findings,
  labelBlock,
  type LabelledPoints,
  type Targets,
} from "./label_block.ts";
import { GroupLabeller } from "./label_groups.ts";
import { Run } from "./run.ts";
import { TASKS } from "./tasks.ts";

/** The values of one block, which bound the memory beside the frame itself. */
const BLOCK_VALUES = 2 ** 21;
/** Each block builds its own index of the centers, which this many rows repay. */
const LEAST_BLOCK_ROWS = 1024;
/** In rows · k · dims: a block worth handing over, and a start of workers. */
const LEAST_SHARED_WORK = 2e7;
const WORKER_START_WORK = 1e9;

/** Sees each block once it has its labels. `chunk` has the rows' own weights. */
export type Observer = (
  block: LabelledPoints,
  chunk: FeatureChunk,
  labels: Labels,
) => void;

export class Labeller implements Disposable {
  /** Rows so far, including those that were skipped. */
  rows = 0;
  /** Passes each warning on once. */
  readonly warn: (message: string) => void;
  readonly #features: readonly Feature[];
  readonly #reader: FeatureReader;
  readonly #targets: Targets;
  readonly #groups: GroupLabeller | undefined;
  /** The most clusters that a row is compared with. */
  readonly #k: number;
  readonly #nearest: number | undefined;
  readonly #pool: Pool;
  readonly #ownsPool: boolean;
  readonly #alwaysShares: boolean;
  readonly #controller = new AbortController();
  readonly #warnings = new Set<string>();
  readonly #findings = new Findings();
  readonly #observe: Observer | undefined;
  #local: Crew | undefined;
  #work = 0;

  /**
   * `held` are labels that the fit gave to the very rows that will come.
   * `observe` is for a model without groups.
   */
  constructor(
    model: Model,
    options: AssignOptions,
    held?: readonly Int32Array[],
    observe?: Observer,
  ) {
    this.#observe = observe;
    const replay = held && new Replay(model, held);
    const { columns, skippedRows } = model, features = numericOf(model);
    const categorical = categoricalOf(model).map(({ name }) => name);
    const { pool, workers, onWarning = warnOnConsole } = options;
    const usual = model.means ? "mean" : skippedRows > 0 ? "skip" : "error";
    this.#targets = {
      centers: model.by
        ? new Float64Array()
        : centersInSpace(model.centers, model),
      space: model,
      dims: pointDims(model),
      missing: options.missing ?? usual,
      prices: model.sizes?.prices,
      replay,
    };
    this.#groups = model.by &&
      new GroupLabeller(model, this.#targets.missing, replay);
    const warn = this.warn = (message) => {
      if (!this.#warnings.has(message)) onWarning(message);
      this.#warnings.add(message);
    };
    const k = this.#k = mostClusters(model), { nearest } = options;
    if (nearest && nearest > k) {
      warn(
        model.by
          ? `Listing at most ${
            counted(k, "cluster")
          }, as no group has ${nearest}`
          : `Listing all ${
            counted(k, "cluster")
          } of the model, as it has fewer than ${nearest}`,
      );
    }
    this.#nearest = nearest && Math.min(nearest, k);
    this.#features = features;
    const by = model.by?.column;
    this.#reader = new FeatureReader({
      columns,
      categorical,
      by,
      weight: (replay ?? observe) && (model.weightColumn ?? undefined),
      features,
      warn,
    });
    this.#pool = pool ?? new WorkerPool(workers);
    this.#ownsPool = !pool;
    this.#alwaysShares = Boolean(pool ?? workers);
  }

  /** The model's numeric features, under the names that they have in the frame. */
  featuresIn(frame: Frame): readonly Feature[] {
    if (frame.rows === 0) return this.#features;
    const { features } = this.#reader.choose(frame);
    return features.map(({ name }, i) => ({ ...this.#features[i], name }));
  }

  /** Names that leave every one of these columns as it is. */
  namesBeside(columns: readonly { readonly name: string }[]): LabelNames {
    const taken = columns.map(({ name }) => name);
    const choose = (wanted: string) => {
      const name = freeName(wanted, taken);
      if (name !== wanted) {
        this.warn(
          `The input has a column ${quote(wanted)} already, so the new one ` +
            `is named ${quote(name)}`,
        );
      }
      return name;
    };
    return LABEL_NAMES.slice(0, this.#nearest ? 4 : 2).map(choose);
  }

  async label(frame: Frame): Promise<Labels> {
    const { rows } = frame;
    const labels = blankLabels(rows, this.#nearest);
    if (rows === 0) return labels;
    const read = await this.#reader.read(frame), chunk = this.#numbered(read);
    if (this.#targets.replay) this.#targets.replay.weights = read.weights;
    const blockRows = Math.max(
      LEAST_BLOCK_ROWS,
      Math.floor(
        BLOCK_VALUES / (this.#targets.dims + 1 + 2 * (this.#nearest ?? 1)),
      ),
    );
    for (let start = 0; start < rows; start += blockRows) {
      const block = { start, count: Math.min(blockRows, rows - start) };
      await this.#perform(
        block.count * this.#k * this.#targets.dims,
        (crew) =>
          this.#groups?.label(crew, chunk, block, labels, this.#findings) ??
            labelBlock(
              crew,
              this.#targets,
              chunk,
              block,
              labels,
              this.#findings,
              (points) => this.#observe?.(points, read, labels),
            ),
      );
      this.rows += block.count;
    }
    return labels;
  }

  /** Reports on the whole stream, once it has ended. */
  finish(): void {
    const { skippedRows, filledRows, missing, unseenRows, unseen } =
      this.#findings;
    if (skippedRows > 0) {
      this.warn(
        `Left ${rowsWithGaps(skippedRows, missing.list())} without a cluster`,
      );
    }
    if (this.#groups?.warning) this.warn(this.#groups.warning);
    if (filledRows > 0) this.warn(filledWithMeans(filledRows, missing.list()));
    if (unseenRows > 0) {
      this.warn(
        `Found ${counted(unseenRows, "row")} with an unseen category` +
          `${inColumns(unseen.list())}. Such a value matches no center.`,
      );
    }
  }

  [Symbol.dispose](): void {
    this.#controller.abort();
    if (this.#ownsPool) this.#pool.close();
  }

  #numbered(chunk: FeatureChunk): FeatureChunk {
    const weights = new Uint32Array(chunk.rows);
    for (let row = 0; row < chunk.rows; row++) weights[row] = row + 1;
    return {
      ...chunk,
      layout: storedLayout(chunk.layout, !isPlain(this.#targets.space)),
      weights,
    };
  }

  /**
   * Workers are held for one block at a time. A stream that is dropped halfway
   * then leaves its pool idle, and an idle pool lets the process exit.
   */
  #perform<T>(work: number, job: (crew: Crew) => Promise<T>): Promise<T> {
    this.#work += work;
    const pays = work >= LEAST_SHARED_WORK && this.#work >= WORKER_START_WORK;
    if (this.#alwaysShares || (pays && this.#pool.workers > 1)) {
      const { signal } = this.#controller;
      const settings = { pool: this.#pool, signal, onWarning: this.warn };
      return Run.perform(settings, (run) => job(run.crew));
    }
    return job(
      this.#local ??= new Crew(new WorkerPool(0), TASKS, this.#controller),
    );
  }
}
