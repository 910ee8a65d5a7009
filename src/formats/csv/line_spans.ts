// Looks ahead within one line, which always ends with a line end.

import { CR, LF } from "../bytes/line_window.ts";
import { CLOSERS } from "../text/vector_text.ts";

export const QUOTE = 34;
export const SPACE = 32;
export const TAB = 9;

/** Where the bracket at `start` closes on its line, or else `start`. */
export function bracketEnd(bytes: Uint8Array, start: number): number {
  const opener = bytes[start], closer = CLOSERS[opener];
  if (!closer) return start;
  let at = start;
  while (bytes[at] === opener) at++;
  // To stop at the next opening keeps a line of them from taking square time.
  for (let byte = bytes[at]; byte !== opener; byte = bytes[++at]) {
    if (byte === closer) return at;
    if (byte === LF || byte === CR || byte === QUOTE) break;
  }
  return start;
}

/** Whether the quote at `start` closes on its line, where a field ends. */
export function isClosedOnLine(
  bytes: Uint8Array,
  start: number,
  delimiter: number,
): boolean {
  for (let at = start + 1; bytes[at] !== LF && bytes[at] !== CR; at++) {
    if (bytes[at] !== QUOTE || bytes[++at] === QUOTE) continue;
    return bytes[at] === delimiter || bytes[at] <= SPACE;
  }
  return false;
}
