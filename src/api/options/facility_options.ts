import { DualmeansError } from "../../base/errors.ts";
import { capitalize } from "../../base/text/messages.ts";
import { MAX_DIMS, MAX_MAGNITUDE } from "../../base/limits.ts";
import type { FacilityOptions } from "../../base/types/facility.ts";
import type { FacilityInstance } from "../../run/locate.ts";
import { countMultisets } from "../../stages/candidates/multisets.ts";
import type { Cloud } from "../../stages/certify/common/problem.ts";
import {
  checkInteger,
  checkOptionNames,
  checkSignal,
  checkWorkers,
  refuse,
  refuseOptions,
} from "./checks.ts";

const LARGEST_MULTISET = 16;
const MOST_CANDIDATES = 1_000_000;
const WEIGHT_RANGE = 1e50;

const NAMES: readonly (keyof FacilityOptions)[] = [
  "price",
  "weights",
  "delta",
  "candidates",
  "workers",
  "pool",
  "signal",
];

function toCloud(
  what: string,
  points: readonly ArrayLike<number>[],
  dims: number,
): Cloud {
  const values = new Float64Array(points.length * dims);
  for (let j = 0; j < points.length; j++) {
    const point = Array.from(points[j] ?? []);
    const isUsable = point.length === dims &&
      point.every((value) =>
        typeof value === "number" && Math.abs(value) <= MAX_MAGNITUDE
      );
    if (!isUsable) {
      throw new DualmeansError(
        "INVALID_VALUE",
        `${capitalize(what)} ${j} is [${point.slice(0, 8)}], which is not ` +
          `a usable point. Give it ${dims} numbers, like row 0, each within ` +
          `±${MAX_MAGNITUDE}.`,
      );
    }
    values.set(point, j * dims);
  }
  return { dims, values, weights: new Float64Array(points.length).fill(1) };
}

function toClients(
  rows: readonly ArrayLike<number>[],
  weights: ArrayLike<number> | undefined,
): Cloud {
  const dims = Array.isArray(rows) ? rows[0]?.length : undefined;
  if (!(dims >= 1 && dims <= MAX_DIMS)) {
    throw new DualmeansError(
      Array.isArray(rows) && rows.length === 0 ? "NO_ROWS" : "INVALID_SOURCE",
      `The rows must be one or more lists of 1 to ${MAX_DIMS} numbers. ` +
        "Pass an array such as [[0, 0], [1, 2]].",
    );
  }
  const clients = toCloud("row", rows, dims);
  if (weights === undefined) return clients;
  if (weights?.length !== rows.length) {
    refuseOptions(
      `The number of weights is ${weights?.length}, not ${rows.length}`,
      "Give one weight for each row",
    );
  }
  clients.weights.set(Array.from(weights, (weight, j) => {
    const isInRange = weight >= 1 / WEIGHT_RANGE && weight <= WEIGHT_RANGE;
    if (typeof weight === "number" && isInRange) return weight;
    throw new DualmeansError(
      "INVALID_WEIGHT",
      `Row ${j} has the weight ${weight}. Give it a weight from ` +
        `${1 / WEIGHT_RANGE} to ${WEIGHT_RANGE}.`,
    );
  }));
  return clients;
}

/** Checks a call, and copies its points. */
export function readInstance(
  rows: readonly ArrayLike<number>[],
  options: FacilityOptions,
): FacilityInstance {
  checkOptionNames(options, NAMES, "{ price: 10 }");
  const { price, delta, candidates = { multisets: 1 } } = options;
  if (!(typeof price === "number" && price >= 1e-200 && price <= 1e200)) {
    refuse("price", "a number from 1e-200 to 1e200", price);
  }
  if (delta !== undefined && !(typeof delta === "number" && delta > 2)) {
    refuse("delta", "a number above 2, where the guarantee starts", delta);
  }
  checkWorkers(options);
  checkSignal(options.signal);
  const clients = toClients(rows, options.weights);
  if (Array.isArray(candidates) && candidates.length > 0) {
    return {
      clients,
      candidates: toCloud("candidate", candidates, clients.dims),
    };
  }
  const { multisets } = Object(candidates) as { multisets?: number };
  if (multisets === undefined) {
    refuse("candidates", "one or more points, or { multisets: s }", candidates);
  }
  checkInteger("multisets", multisets, 1, LARGEST_MULTISET);
  const count = countMultisets(rows.length, multisets);
  if (count > MOST_CANDIDATES) {
    throw new DualmeansError(
      "LIMIT_EXCEEDED",
      `There would be ${count} candidates, over the limit of ` +
        `${MOST_CANDIDATES}. Lower multisets, list the candidates, or use ` +
        "fit with a penalty.",
    );
  }
  return { clients, candidates: multisets };
}
