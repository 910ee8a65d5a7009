// Streams the XML parts of a workbook to a visitor.

import { Parser } from "../../base/deps/htmlparser2.ts";
import { checkLimit, damaged } from "../../base/text/messages.ts";
import { MAX_LINE_BYTES } from "../frames/limits.ts";
import type { ZipMember } from "./zip.ts";

const MAX_DEPTH = 100;

export type Attributes = Readonly<Record<string, string | undefined>>;

/** Element names come without their namespace prefix. */
export interface Visitor {
  open?(name: string, attributes: Attributes): void;
  /** `text` is what came since the last tag. */
  close?(name: string, text: string): void;
}

function localName(name: string): string {
  return name.length > 1 ? name.slice(name.indexOf(":") + 1) : name;
}

/** Pauses after each piece, so that what the visitor gathered can be passed on. */
export async function* visitPieces(
  part: ZipMember,
  visitor: Visitor,
  origin: string,
): AsyncGenerator<void> {
  let text = "", depth = 0, sinceTag = 0;
  const parser = new Parser({
    onopentag(name, attributes) {
      if (++depth > MAX_DEPTH) {
        throw damaged(origin, "its XML nests too deeply");
      }
      text = "";
      visitor.open?.(localName(name), attributes);
    },
    ontext(piece) {
      text += piece;
    },
    onclosetag(name) {
      depth--;
      sinceTag = 0;
      visitor.close?.(localName(name), text);
      text = "";
    },
  }, { xmlMode: true });
  const decoder = new TextDecoder();
  for await (const chunk of part.chunks()) {
    const what = `the size of one value in ${origin}`;
    checkLimit(what, sinceTag += chunk.length, MAX_LINE_BYTES, "shorten it");
    parser.write(decoder.decode(chunk, { stream: true }));
    yield;
  }
  if (depth > 0) throw damaged(origin, "its XML is cut off");
}

/** Visits a whole part, if the workbook has it. */
export async function visit(
  part: ZipMember | undefined,
  visitor: Visitor,
  origin: string,
): Promise<void> {
  if (part) { for await (const _ of visitPieces(part, visitor, origin)); }
}

/** Gathers the runs of one string, without the guides to its pronunciation. */
export class StringRuns {
  #text = "";
  #isPhonetic = false;

  open(name: string): void {
    if (name === "rPh") this.#isPhonetic = true;
  }

  close(name: string, text: string): void {
    if (name === "rPh") this.#isPhonetic = false;
    if (name === "t" && !this.#isPhonetic) this.#text += text;
  }

  /** The string so far, after which the next begins. */
  take(): string {
    const text = this.#text;
    this.#text = "";
    return unescapeText(text);
  }
}

/** Workbooks write a character that XML forbids as `_x000D_`. */
export function unescapeText(text: string): string {
  return text.replace(
    /_x([\da-fA-F]{4})_/g,
    (_, code) => String.fromCharCode(parseInt(code, 16)),
  );
}
