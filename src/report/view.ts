// Places rows and centers in a plane.

import { dot, sum } from "../base/sums.ts";
import { shorten } from "../base/text/table.ts";
import { pointAsCenter } from "../features/space.ts";
import { principalAxes } from "./principal_axes.ts";
import { meanOf, type Scene } from "./scene.ts";
import { showShare } from "./wording.ts";

export type Place = readonly [x: number, y: number];

export interface Axis {
  readonly label: string;
  /** The length in the model's space of one unit on this axis. */
  readonly unit: number;
}

export interface View {
  readonly rows: readonly Place[];
  readonly centers: readonly Place[];
  readonly x: Axis;
  /** Null for rows of one coordinate, whose y is 0. */
  readonly y: Axis | null;
  readonly isProjected: boolean;
}

export function extent(values: readonly number[]): [number, number] {
  return [
    values.reduce((a, b) => Math.min(a, b)),
    values.reduce((a, b) => Math.max(a, b)),
  ];
}

/** One or two coordinates as they are, in input units, the wider one across. */
function directView({ model, names, rows, centers }: Scene): View {
  const spans = names.map((_, i) => {
    const [least, most] = extent(rows.map((row) => row[i]));
    return most - least;
  });
  const [across, up] = spans[1] > spans[0] ? [1, 0] : [0, 1];
  const axis = (i: number) => ({
    label: shorten(names[i]),
    unit: model.scales?.[i] ?? 1,
  });
  const x = axis(across), y = names.length > 1 ? axis(up) : null;
  const place = (point: Float64Array): Place => [
    point[across] / x.unit,
    y ? point[up] / y.unit : 0,
  ];
  return {
    rows: rows.map(place),
    centers: centers.map(place),
    x,
    y,
    isProjected: false,
  };
}

function projectedView(scene: Scene): View {
  const mean = meanOf(scene.rows);
  const center = (point: Float64Array) => point.map((x, i) => x - mean[i]);
  const centered = scene.rows.map(center), axes = principalAxes(centered);
  const place = (point: Float64Array): Place => [
    dot(point, axes[0]),
    dot(point, axes[1]),
  ];
  const rows = centered.map(place);
  const variance = sum(centered.map((row) => dot(row, row)));
  const axis = (i: number) => {
    const share = showShare(sum(rows.map((row) => row[i] ** 2)), variance);
    return { label: `Component ${i + 1}, ${share} of the variance`, unit: 1 };
  };
  return {
    rows,
    centers: scene.centers.map((point) => place(center(point))),
    x: axis(0),
    y: axis(1),
    isProjected: true,
  };
}

/** A model's latitude and longitude, in the order of a map's axes. */
export function placeOnGlobe([latitude, longitude]: readonly number[]): Place {
  return [longitude, latitude];
}

function globeView({ model, rows }: Scene): View {
  return {
    rows: rows.map((point) => placeOnGlobe(pointAsCenter(point, model))),
    centers: model.centers.map(placeOnGlobe),
    x: { label: "Longitude", unit: 1 },
    y: { label: "Latitude", unit: 1 },
    isProjected: false,
  };
}

export function toView(scene: Scene): View {
  if (scene.model.metric === "geo") return globeView(scene);
  return scene.names.length > 2 ? projectedView(scene) : directView(scene);
}

export function unitsOf({ x, y }: View): Place {
  return [x.unit, y?.unit ?? 1];
}

/** The centers in coordinates whose distances are those that the eye sees. */
export function centersAsSeen(
  { model, centers }: Scene,
  view: View,
): number[][] {
  if (model.metric === "geo") return centers.map((point) => [...point]);
  const units = unitsOf(view);
  return view.centers.map((place) => place.map((x, i) => x * units[i]));
}
