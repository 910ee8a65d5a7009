import type { HeaderOption } from "./find_header.ts";
import type { DecimalMark } from "./number_text.ts";

/** What a user can settle about text input. Each is detected if left out. */
export interface TextOptions {
  /** One ASCII character. A space stands for any run of spaces. */
  readonly delimiter?: string;
  readonly decimal?: DecimalMark;
  readonly header?: HeaderOption;
}

export function isDelimiter(text: unknown): boolean {
  return typeof text === "string" && text.length === 1 && text < "\x7f" &&
    !/["\r\n\d]/.test(text);
}
