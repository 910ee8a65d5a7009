// A workbook stores times as numbers of days, and only a cell's format tells.

/** What a number format shows, if not a plain number. */
export type TimeKind = "date" | "time" | "duration";

const DAY_MS = 86_400_000;
/** The serial numbers of 1 January 1970, in the two systems of dates. */
const UNIX_DAY = { 1900: 25_569, 1904: 24_107 } as const;
/** The 1900 system has a 29 February 1900, which never was. */
const FALSE_LEAP_DAY = 60;
/** Excel shows no date after the year 9999. */
const MAX_DAYS = 2_958_466;

export type DateSystem = keyof typeof UNIX_DAY;

/** The formats that ECMA-376 numbers itself, with the Asian ones. */
const BUILT_IN: [first: number, last: number, kind: TimeKind][] = [
  [14, 17, "date"],
  [18, 21, "time"],
  [22, 22, "date"],
  [27, 31, "date"],
  [32, 33, "time"],
  [34, 36, "date"],
  [45, 45, "time"],
  [46, 46, "duration"],
  [47, 47, "time"],
  [50, 58, "date"],
  [71, 81, "date"],
];

/** Judges a format by its `code` if the workbook gives one, or else by its id. */
export function timeKind(id: number, code?: string): TimeKind | null {
  if (code === undefined) {
    return BUILT_IN.find(([first, last]) => id >= first && id <= last)?.[2] ??
      null;
  }
  // Excel allows 255 characters.
  const bare = code.slice(0, 255).replace(/"[^"]*"|[\\_*].|General/gi, "");
  if (/\[(h+|m+|s+)\]/i.test(bare)) return "duration";
  const letters = bare.replace(/\[[^\]]*\]/g, "");
  if (/[dy]/i.test(letters)) return "date";
  if (/[hs]/i.test(letters)) return "time";
  return /m/i.test(letters) ? "date" : null;
}

function clock(ms: number): string {
  const hours = String(Math.floor(ms / 3_600_000)).padStart(2, "0");
  const rest = new Date(ms % 3_600_000).toISOString().slice(13, -1);
  return hours + rest.replace(".000", "");
}

/** The time in the style of ISO 8601. A number that no date has stays one. */
export function timeText(
  days: number,
  kind: TimeKind,
  system: DateSystem,
): string | number {
  if (!(Math.abs(days) < MAX_DAYS)) return days;
  const ms = Math.round(days * DAY_MS);
  if (kind === "duration" || (kind === "time" && days < 1)) {
    return `${ms < 0 ? "-" : ""}${clock(Math.abs(ms))}`;
  }
  const isEarly = system === 1900 && days > 0 && days < FALSE_LEAP_DAY;
  const date = new Date(ms + (Number(isEarly) - UNIX_DAY[system]) * DAY_MS);
  return date.toISOString().replace(/(T00:00:00)?\.000Z$|Z$/, "");
}
