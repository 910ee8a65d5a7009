// An independent check of a certificate: plain float64 on one thread. Of the
// solver it imports only types, so a mistake there is not repeated here.
import type { Certificate } from "../base/types/certificate.ts";
import type { ChunkSource } from "../base/types/chunk.ts";
import type { Term } from "../base/types/witness.ts";
import { type Checker, type Pause, roundoff, sumDown } from "./arithmetic.ts";
import { checkBoxes, checkGrid } from "./boxes.ts";
import { checkExact } from "./line.ts";
import { checkForm } from "./parse.ts";
import { dimsOf, fold, OTHER_DATA, rowsOf } from "./read_rows.ts";
import { demand } from "./refusal.ts";
import { checkRows } from "./rows.ts";
import { checkSpectral } from "./spectral.ts";

const WORK_BETWEEN_PAUSES = 1e7;

/** How to run a check. */
export interface VerifyOptions {
  /** Stops the check, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Receives each warning of the reader. Default: `console.warn`. */
  readonly onWarning?: (message: string) => void;
}

/** A claim that was checked: no `k` centers cost less than `lowerBound`. */
export interface Verified {
  /** The bound that the certificate claims, and that was proven again. */
  readonly lowerBound: number;
  /** The number of centers that it is for. */
  readonly k: number;
  /** The rows that counted. */
  readonly rows: number;
  /** The kinds of proof that were checked. */
  readonly method: string;
  /** Set if the certificate's centers were found to reach the bound. */
  readonly optimal?: true;
}

function checkerFor(term: Term, { optimal, lowerBound }: Certificate): Checker {
  if (term.kind === "exact") {
    return checkExact(term, optimal ? lowerBound : null);
  }
  if (term.kind === "boxes") return checkBoxes(term);
  if (term.kind === "grid") return checkGrid(term);
  return term.kind === "rows" ? checkRows(term) : checkSpectral(term);
}

function pauser(signal: AbortSignal): Pause {
  let done = 0;
  return (work) => {
    signal.throwIfAborted();
    if ((done += work) < WORK_BETWEEN_PAUSES) return;
    done = 0;
    return new Promise((resume) => setTimeout(resume));
  };
}

/** Reads the rows once, and rejects unless the certificate's bound holds for them. */
export async function verifyChunks(
  source: ChunkSource,
  certificate: Certificate,
  { signal = new AbortController().signal, onWarning }: VerifyOptions = {},
): Promise<Verified> {
  checkForm(certificate);
  const {
    lowerBound,
    k,
    columns,
    weightColumn,
    space: { scales, categories = [] },
  } = certificate;
  const { terms } = certificate.witness, pause = pauser(signal);
  const axes = terms.flatMap((term) => term.axes);
  demand(new Set(axes).size === axes.length, "it counts an axis twice");
  const checkers = terms.map((term) => checkerFor(term, certificate));
  const { optimal } = certificate;

  let rows = 0, checksum = 0;
  const weight = weightColumn ?? undefined;
  const warn = onWarning ?? ((text) => console.warn("dualmeans: %s", text));
  const categorical = columns.slice(columns.length - categories.length);
  const request = { columns, categorical, weight, signal, warn };
  for await (const chunk of source.open(request)) {
    demand(!chunk.cells, "the input holds summaries, not rows", OTHER_DATA);
    const dims = dimsOf(chunk, certificate);
    demand(
      axes.every((axis) => axis < dims) && (scales?.length ?? dims) === dims,
      `it is not for rows of ${dims} values`,
      OTHER_DATA,
    );
    demand(
      !optimal || (dims === 1 && terms[0]?.kind === "exact"),
      "it says optimal without an exact proof",
    );
    for (const { x, w } of rowsOf(chunk, certificate)) {
      rows++;
      checksum = fold(x.reduce(fold, checksum), w);
      terms.forEach(({ axes }, t) => {
        const raw = axes.map((axis) => x[axis]);
        const scaled = scales ? raw.map((v, i) => v * scales[axes[i]]) : raw;
        checkers[t].add({ x: scaled, w }, raw);
      });
    }
    await pause(chunk.rows * dims * dims);
  }
  demand(
    rows === certificate.rows && rows > 0,
    `it is for ${certificate.rows} rows, and the input has ${rows}`,
    OTHER_DATA,
  );
  demand(checksum === certificate.checksum, "it is for other rows", OTHER_DATA);

  const bounds = [];
  for (const checker of checkers) bounds.push(await checker.finish(k, pause));
  const proven = sumDown(bounds, roundoff(bounds.length));
  demand(
    lowerBound <= proven && proven < Infinity,
    `it claims ${lowerBound}, and its witness proves only ${proven}`,
  );
  const method = [...new Set(terms.map(({ kind }) => kind))].join("+");
  return {
    lowerBound,
    k,
    rows,
    method: method || "none",
    ...optimal && { optimal },
  };
}
