// Tells latitude from longitude.

import { DualmeansError } from "../../base/errors.ts";
import { listNames, option, quote } from "../../base/text/messages.ts";

type Axis = "latitude" | "longitude";

interface Named {
  readonly name: string;
}

const AXES: readonly [Axis, RegExp][] = [
  ["latitude", /^(lat|latitude)$/],
  ["longitude", /^(lon|lng|long|longitude)$/],
];

/** The axis that a word of the name stands for, as in `pickup_lat` or `decimalLongitude`. */
function axisOf({ name }: Named): Axis | null {
  const words = name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase()
    .split(/\P{L}+/u);
  const axes = AXES.filter(([, word]) => words.some((it) => word.test(it)));
  return axes.length === 1 ? axes[0][0] : null;
}

/** The latitude and the longitude, if the names show just one of each. */
export function namedPlace<T extends Named>(columns: readonly T[]): T[] | null {
  const found = AXES.flatMap(([axis]) => {
    const all = columns.filter((column) => axisOf(column) === axis);
    // `lat` goes before `lat_error`.
    const bare = all.filter(({ name }) =>
      /^[a-z]+$|^[A-Z][a-z]+$|^[A-Z]+$/.test(name)
    );
    return all.length === 1 ? all : bare.length === 1 ? bare : [];
  });
  return found.length === 2 ? found : null;
}

export function refuseAsPlace(columns: readonly Named[]): never {
  throw new DualmeansError(
    "INVALID_OPTION",
    "The geo metric needs one latitude and one longitude, but the features " +
      `are ${listNames(columns.map(({ name }) => name))}. Name the two with ` +
      `${option("columns")}.`,
  );
}

/** Puts the latitude first. Columns whose names say nothing keep their order. */
export function latitudeFirst<T extends Named>(columns: readonly T[]): T[] {
  const [first, second] = columns.map(axisOf);
  if (columns.length > 2 || (first && first === second)) refuseAsPlace(columns);
  const isReversed = first === "longitude" || second === "latitude";
  return isReversed ? columns.toReversed() : [...columns];
}

/** A warning for a flat fit of what looks like places, or else null. */
export function flatPlaceWarning(features: readonly Named[]): string | null {
  const names = namedPlace(features)?.map(({ name }) => quote(name));
  if (!names) return null;
  return `Columns ${names.join(" and ")} look like places, but are measured ` +
    "as flat numbers. To cluster " +
    (features.length > 2 ? "these two alone " : "them ") +
    'on the globe, set metric: "geo" (--metric geo).';
}
