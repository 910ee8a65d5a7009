// What the writers and the readers of a saved model agree on.

import { DualmeansError } from "../../base/errors.ts";
import { sentences } from "../../base/text/messages.ts";
import type { Model } from "../../base/types/model.ts";

/** The latest version. A model is written with the first that can describe it. */
export const FORMAT_VERSION = 2;

/** The fields of a model that have one entry per cluster. */
export type Clusters = Pick<Model, "centers" | "counts" | "weights" | "costs">;

/** The model as it is saved. A witness grows with the rows, so it stays out. */
export function withoutWitness(model: Model): Model {
  if (!model.certificate) return model;
  const { witness: _, ...certificate } = model.certificate;
  return { ...model, certificate };
}

/** FNV-1a over 32-bit words, since Arrow itself cannot tell a changed bit. */
export function checksumOf(facts: string, clusters: Clusters): string {
  let hash = 0x811c9dc5;
  const add = (word: number) => hash = Math.imul(hash ^ word, 0x01000193);
  for (const byte of new TextEncoder().encode(facts)) add(byte);
  const { centers, counts, weights, costs } = clusters;
  for (const list of [...centers, counts, weights, costs]) {
    for (const word of new Uint32Array(Float64Array.from(list).buffer)) {
      add(word);
    }
  }
  return String(hash >>> 0);
}

export function refuseModel(
  origin: string,
  fault: string,
  remedy = "copy it again, or fit a new one",
): never {
  const message = sentences(
    `${origin} cannot be read because ${fault}`,
    remedy,
  );
  throw new DualmeansError("INVALID_MODEL", message);
}

export function checkVersion(version: unknown, origin: string): void {
  if (!Number.isInteger(version) || Number(version) < 1) {
    refuseModel(origin, "its format version is damaged");
  }
  if (Number(version) > FORMAT_VERSION) {
    refuseModel(
      origin,
      `its format version is ${version}, and this release reads up to ` +
        FORMAT_VERSION,
      "use a newer release of dualmeans",
    );
  }
}

/** Parses text that must hold one JSON object. */
export function parseObject(
  text: string | undefined,
  origin: string,
): Record<string, unknown> {
  try {
    const value = JSON.parse(text ?? "");
    if (typeof value === "object" && value !== null) return value;
  } catch {
    // The parser's message would quote the text, and add nothing.
  }
  return refuseModel(origin, "its JSON is damaged or cut off");
}
