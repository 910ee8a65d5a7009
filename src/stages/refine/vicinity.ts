import { Nearest } from "../../compute/nearest/nearest.ts";
import { pickPoints } from "../../compute/points/points.ts";
import type { Team } from "../../compute/threads/team.ts";
import type { Clustering } from "./clustering.ts";

const LEAST_SIZE = 16;
/** Each center keeps a sorted list this long, which costs time and memory. */
const MOST_SIZE = 128;
/** A vicinity of more than this share of the centers saves too little. */
const MOST_SHARE = 1 / 4;
/** With fewer points to a cluster, or terms to a scan, setting up costs too much. */
const LEAST_MEMBERS = 32;
const LEAST_TERMS = 8_192;
const SAMPLES = 512;
/** The share of the sampled points whose rival a vicinity must hold. */
const COVERED_SHARE = 0.98;
/** Allows for later rivals, as the centers move. */
const MARGIN = 2;

/**
 * How many of its center's nearest centers a point must see to find its rival,
 * the nearest center but its own. Null if it may as well see all.
 */
export function vicinitySize(
  team: Team,
  { points, labels, centers }: Clustering,
): number | null {
  const { heap } = team, k = centers.count;
  const most = Math.min(MOST_SIZE, 8 * Math.floor(MOST_SHARE * k / 8));
  if (
    most < LEAST_SIZE || points.count < LEAST_MEMBERS * k ||
    k * points.dims < LEAST_TERMS
  ) return null;
  using scope = team.scope();
  const stride = Math.floor(points.count / SAMPLES);
  const rows = Array.from({ length: SAMPLES }, (_, i) => i * stride);
  const sample = pickPoints(scope, points, rows);
  const nearest = new Nearest(team, scope, centers, sample, "shortlists");
  if (nearest.method !== "bytes") return null;
  const label = heap.i32(labels, points.count);
  const owners = rows.map((row) => label[row]);
  const pairs = nearest.neighbours(scope, sample, 2).ids;
  const lists =
    nearest.neighbours(scope, pickPoints(scope, centers, owners), most).ids;
  const needs = owners.map((own, i) => {
    const rival = heap.i32(pairs + 8 * i, 2).find((id) => id !== own)!;
    return heap.i32(lists + 4 * most * i, most).indexOf(rival) + 1 || Infinity;
  }).sort((a, b) => a - b);
  const need = MARGIN *
    needs[Math.ceil(COVERED_SHARE * SAMPLES) - 1];
  return need > most ? null : Math.max(LEAST_SIZE, 8 * Math.ceil(need / 8));
}
