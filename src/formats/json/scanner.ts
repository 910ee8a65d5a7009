// Finds where JSON values end, in bytes that arrive in pieces. It follows only
// strings and brackets, and leaves all other checks to `JSON.parse`.

const code = (char: string) => char.charCodeAt(0);

export const OPEN_ARRAY = code("[");
export const CLOSE_ARRAY = code("]");
export const OPEN_OBJECT = code("{");
export const CLOSE_OBJECT = code("}");
export const COMMA = code(",");
export const COLON = code(":");
/** Starts each value of a JSON text sequence (RFC 7464). */
export const RECORD_SEPARATOR = 0x1e;
const QUOTE = code('"');
const BACKSLASH = code("\\");

/** How each byte changes the depth, if it is outside a string. */
const STEPS = new Int8Array(256);
STEPS[OPEN_ARRAY] = STEPS[OPEN_OBJECT] = 1;
STEPS[CLOSE_ARRAY] = STEPS[CLOSE_OBJECT] = -1;

const MATTERS = STEPS.map(Math.abs);
MATTERS[QUOTE] = MATTERS[COMMA] = MATTERS[COLON] = 1;

/** Whether the byte may stand between values. */
export function isGap(byte: number): boolean {
  return byte === 32 || byte === 10 || byte === 13 || byte === 9 ||
    byte === RECORD_SEPARATOR;
}

/** Scans the inside of one array or object. */
export class Scanner {
  #depth = 0;
  #isInString = false;
  /** 1 if the last piece ended in a backslash. */
  #escaped = 0;

  /**
   * The position of the next comma or colon that belongs to the container
   * itself, or of its closing bracket. −1 if the bytes end first.
   */
  next(bytes: Uint8Array, from: number, end: number): number {
    let depth = this.#depth, isInString = this.#isInString;
    let at = from + this.#escaped;
    for (; at < end; at++) {
      if (isInString) {
        for (let byte; at < end && (byte = bytes[at]) !== QUOTE; at++) {
          if (byte === BACKSLASH) at++;
        }
        if (at >= end) break;
        isInString = false;
        continue;
      }
      const byte = bytes[at];
      if (MATTERS[byte] === 0) continue;
      if (byte === QUOTE) isInString = true;
      else if (depth === 0 && STEPS[byte] <= 0) break;
      else depth += STEPS[byte];
    }
    this.#depth = depth;
    this.#isInString = isInString;
    this.#escaped = at > end ? 1 : 0;
    return at < end ? at : -1;
  }

  /** As `next`, but finds only the closing bracket. */
  close(bytes: Uint8Array, from: number, end: number): number {
    let at = this.next(bytes, from, end);
    while (at >= 0 && STEPS[bytes[at]] === 0) {
      at = this.next(bytes, at + 1, end);
    }
    return at;
  }
}
