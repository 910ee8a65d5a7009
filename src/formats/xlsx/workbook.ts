// Finds a workbook's first sheet, and what its cells refer to.

import { posix } from "node:path";
import { checkLimit, damaged, quote } from "../../base/text/messages.ts";
import { refuseFormat } from "../bytes/detect_format.ts";
import { MAX_SHARED_TEXT_BYTES } from "../frames/limits.ts";
import { type DateSystem, type TimeKind, timeKind } from "./dates.ts";
import { type Attributes, StringRuns, visit } from "./xml.ts";
import type { ZipMember } from "./zip.ts";

type Parts = ReadonlyMap<string, ZipMember>;

export interface Workbook {
  readonly sheet: ZipMember;
  readonly strings: readonly string[];
  /** Per style of cells. */
  readonly timeKinds: readonly (TimeKind | null)[];
  readonly dateSystem: DateSystem;
  /** Whether its writer left the formulas for a spreadsheet to work out. */
  readonly isUncalculated: boolean;
}

interface Link {
  readonly id: string | undefined;
  /** Such as `worksheet` or `styles`. */
  readonly type: string;
  readonly path: string;
}

const isTrue = (value: string | undefined) => value === "1" || value === "true";

/** A part whose content is held in memory, if it is small enough for that. */
function held(part: ZipMember | undefined, origin: string) {
  const what = `the size of the shared text or styles of ${origin}`;
  checkLimit(what, part?.size ?? 0, MAX_SHARED_TEXT_BYTES, "save it as CSV");
  return part;
}

/** The parts that the part at `path` refers to. The package itself is at "". */
async function linksOf(parts: Parts, path: string, origin: string) {
  const { dir, base } = posix.parse(path), links: Link[] = [];
  await visit(
    held(parts.get(posix.join(dir, "_rels", `${base}.rels`)), origin),
    {
      open(_, { Id: id, Type: type, Target: target }) {
        if (!type || !target) return;
        const full = posix.join(
          target.startsWith("/") ? "/" : `/${dir}`,
          target,
        );
        links.push({
          id,
          type: posix.basename(type),
          path: full.slice(1).toLowerCase(),
        });
      },
    },
    origin,
  );
  return links;
}

async function readStrings(part: ZipMember | undefined, origin: string) {
  const strings: string[] = [], runs = new StringRuns();
  await visit(held(part, origin), {
    open: (name) => runs.open(name),
    close(name, text) {
      if (name === "si") strings.push(runs.take());
      else runs.close(name, text);
    },
  }, origin);
  return strings;
}

async function readTimeKinds(part: ZipMember | undefined, origin: string) {
  const codes = new Map<number, string | undefined>(), ids: number[] = [];
  // Named styles and conditional formats have elements of the same names.
  let section = "";
  await visit(held(part, origin), {
    open(name, { numFmtId = "0", formatCode }) {
      if (name === "numFmts" || name === "cellXfs") section = name;
      if (section === "numFmts" && name === "numFmt") {
        codes.set(Number(numFmtId), formatCode);
      }
      if (section === "cellXfs" && name === "xf") ids.push(Number(numFmtId));
    },
    close(name) {
      if (name === section) section = "";
    },
  }, origin);
  return ids.map((id) => timeKind(id, codes.get(id)));
}

export async function openWorkbook(
  parts: Parts,
  origin: string,
  warn: (message: string) => void,
): Promise<Workbook> {
  const { path = "" } = (await linksOf(parts, "", origin))
    .find(({ type }) => type === "officeDocument") ?? {};
  const sheets: Attributes[] = [];
  let dateSystem: DateSystem = 1900, isUncalculated = false;
  await visit(
    held(path.endsWith(".xml") ? parts.get(path) : undefined, origin),
    {
      open(name, attributes) {
        if (name === "sheet") sheets.push(attributes);
        if (name === "workbookPr" && isTrue(attributes.date1904)) {
          dateSystem = 1904;
        }
        if (name === "calcPr") {
          isUncalculated = isTrue(attributes.fullCalcOnLoad);
        }
      },
    },
    origin,
  );
  if (sheets.length === 0) {
    const what = "a zip archive other than an .xlsx workbook";
    refuseFormat(origin, what, "unpack it, or save it as .xlsx or CSV");
  }
  const links = await linksOf(parts, path, origin);
  const partOf = (type: string) =>
    parts.get(links.find((it) => it.type === type)?.path ?? "");
  const paths = new Map(
    links.filter(({ type }) => type === "worksheet").map((
      it,
    ) => [it.id, it.path]),
  );
  const pathOf = (sheet: Attributes) =>
    paths.get(Object.entries(sheet).find(([key]) => key.endsWith(":id"))?.[1]);
  const first = sheets.find((it) =>
    pathOf(it) && !/hidden/i.test(it.state ?? "")
  );
  const sheet = first && parts.get(pathOf(first)!);
  if (!sheet) throw damaged(origin, "its first sheet is missing");
  if (sheets.length > 1) {
    warn(
      `Of the ${sheets.length} sheets of ${origin}, only ` +
        `${quote(first.name ?? "")} is read. To read another, move it to ` +
        "the front.",
    );
  }
  const strings = await readStrings(partOf("sharedStrings"), origin);
  const timeKinds = await readTimeKinds(partOf("styles"), origin);
  return { sheet, strings, timeKinds, dateSystem, isUncalculated };
}
