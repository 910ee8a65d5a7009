// Pieces that messages share.

import { DualmeansError } from "../errors.ts";

const MAX_QUOTED_LENGTH = 60;
const MAX_LISTED_NAMES = 40;

/** Shows the user's text in a message: quoted, escaped and kept short. */
export function quote(text: string): string {
  return JSON.stringify(
    text.length > MAX_QUOTED_LENGTH
      ? `${text.slice(0, MAX_QUOTED_LENGTH)}…`
      : text,
  );
}

/** Lists column names for a message. */
export function listNames(names: readonly string[]): string {
  const shown = names.slice(0, MAX_LISTED_NAMES).map(quote).join(", ");
  const rest = names.length - MAX_LISTED_NAMES;
  return rest > 0 ? `${shown} and ${rest} more` : shown || "none";
}

/** Names an option for users of both the library and the command line. */
export function option(name: string): string {
  return `the ${name} option (${name.length > 1 ? "--" : "-"}${name})`;
}

/** Starts a sentence with these words of ours. Not for a path or a name. */
export function capitalize(words: string): string {
  return words.charAt(0).toUpperCase() + words.slice(1);
}

/** How our own names for a place start, as in "line 3 of a.csv". */
const PLACE_WORDS = /^(?:(?:the|an?|standard|column) |[a-z]+ \d+\b)/;

/** Starts a sentence with a place in the input. A path keeps its spelling. */
export function subject(place: string): string {
  return PLACE_WORDS.test(place) ? capitalize(place) : place;
}

/** Joins what is wrong and what to do, each given without its full stop. */
export function sentences(fault: string, remedy: string): string {
  return `${capitalize(fault)}. ${capitalize(remedy)}.`;
}

/** The message of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

/** The error for bytes that break the rules of their format. */
export function damaged(
  origin: string,
  fault: string,
  cause?: unknown,
): DualmeansError {
  return new DualmeansError(
    "MALFORMED_INPUT",
    `${subject(origin)} cannot be read because ${fault}. ` +
      "Copy the file again, or export it anew.",
    { cause },
  );
}

/** Runs a third-party decoder, and reports its failure as damaged input. */
export async function decoding<T>(
  origin: string,
  part: string,
  decode: () => T | Promise<T>,
): Promise<T> {
  try {
    return await decode();
  } catch (error) {
    if (error instanceof DualmeansError) throw error;
    throw damaged(origin, `${part} is damaged (${messageOf(error)})`, error);
  }
}

/** Refuses a size before anything of that size is allocated. */
export function checkLimit(
  what: string,
  size: number,
  limit: number,
  remedy: string,
): void {
  if (size > limit) {
    throw new DualmeansError(
      "LIMIT_EXCEEDED",
      sentences(`${what} is ${size}, over the limit of ${limit}`, remedy),
    );
  }
}

/** Throws the error for a stored summary that cannot be used. */
export function refuseSummary(
  place: string,
  fault: string,
  remedy = "copy it again, or summarize its rows anew",
): never {
  const message = sentences(
    `The summary at ${place} cannot be used because ${fault}`,
    remedy,
  );
  throw new DualmeansError("INVALID_SUMMARY", message);
}

/** What `onWarning` is by default. */
export function warnOnConsole(message: string): void {
  console.warn("dualmeans: %s", message);
}
