import type { Certificate } from "../base/types/certificate.ts";
import type { Term, Witness } from "../base/types/witness.ts";
import { demand } from "./refusal.ts";

type Check = (value: unknown) => boolean;

/** Far from overflow, even when multiplied by a weight and summed. */
const number: Check = (value) =>
  typeof value === "number" && Math.abs(value) <= 1e280;
const unsigned: Check = (value) => number(value) && value as number >= 0;
const positive: Check = (value) => number(value) && value as number > 0;
const whole: Check = (value) => Number.isSafeInteger(value) && unsigned(value);
const counting: Check = (value) => whole(value) && positive(value);
const text: Check = (value) => typeof value === "string";
const oneOf = (...all: unknown[]): Check => (value) => all.includes(value);
const orNull = (check: Check): Check => (value) =>
  value === null || check(value);
const optional = (check: Check): Check => (value) =>
  value === undefined || check(value);
const list = (check: Check): Check => (value) =>
  Array.isArray(value) && Array.from(value).every(check);

function flawOf(
  value: unknown,
  shape: Record<string, Check>,
): string | undefined {
  const fields = Object(value) as Record<string, unknown>;
  return Object.keys(shape).find((name) => !shape[name](fields[name]));
}

const record = (shape: Record<string, Check>): Check => (value) =>
  flawOf(value, shape) === undefined;

const HEAD = {
  method: text,
  lowerBound: unsigned,
  optimal: optional(oneOf(true)),
  k: counting,
  rows: whole,
  checksum: whole,
  columns: list(text),
  weightColumn: orNull(text),
  missing: oneOf("error", "skip", "mean"),
  space: record({
    metric: oneOf("euclidean", "cosine", "geo"),
    scales: orNull(list(positive)),
    means: optional(list(number)),
    categories: optional(list(list(orNull(text)))),
  }),
};
const BOXES = { alphas: list(number), price: unsigned, boxes: whole };
const TERMS: Record<Term["kind"], Record<string, Check>> = {
  boxes: BOXES,
  grid: { ...BOXES, steps: list(positive), points: list(list(number)) },
  rows: {
    parts: list(record({
      rows: list(whole),
      copies: list(counting),
      betas: list(number),
      rebates: list(number),
      price: unsigned,
    })),
  },
  exact: { price: unsigned, centers: list(number) },
  spectral: {
    origin: list(number),
    level: unsigned,
    factors: list(list(number)),
  },
};

/** Refuses anything that lacks the form of a certificate with its witness. */
export function checkForm(
  value: unknown,
): asserts value is Certificate & { witness: Witness } {
  const { version, witness } = Object(value) as Partial<Certificate>;
  const remedy = "Pass the file that fit --certificate wrote";
  const upgrade = "Check it with the release that wrote it, or a later one";
  demand(
    !("centers" in Object(value)),
    "it is a model, which leaves the proof out",
    remedy,
  );
  demand(whole(version), "it has no format version", remedy);
  demand(
    version === 1 || version === 2,
    `its format version is ${version}, not 1 or 2`,
    upgrade,
  );
  const flaw = flawOf(value, HEAD);
  demand(!flaw, `its "${flaw}" is missing or malformed`, remedy);
  const { terms } = Object(witness) as Partial<Witness>;
  demand(
    Array.isArray(terms),
    "it has no witness (the proof itself), which a model file leaves out",
    remedy,
  );
  for (const term of terms as unknown[]) {
    const { kind } = Object(term) as Term, shown = JSON.stringify(kind);
    const isKnown = text(kind) && Object.hasOwn(TERMS, kind);
    demand(isKnown, `it has an unknown kind of proof, ${shown}`, upgrade);
    const axes = (value: unknown) =>
      list(whole)(value) && (value as number[]).length > 0;
    const flaw = flawOf(term, { axes, ...TERMS[kind] });
    demand(!flaw, `the "${flaw}" of its ${kind} proof is malformed`, remedy);
  }
}

/** Reads a saved certificate. This checks its form, not its claim. */
export function parseCertificate(json: string): Certificate {
  let value: unknown;
  try {
    value = JSON.parse(json);
  } catch {
    demand(
      false,
      "it is not JSON",
      "Pass the file that fit --certificate wrote",
    );
  }
  checkForm(value);
  return value;
}
