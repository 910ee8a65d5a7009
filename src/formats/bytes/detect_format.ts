// Tells formats apart by their first bytes.

import { DualmeansError } from "../../base/errors.ts";
import { capitalize, subject } from "../../base/text/messages.ts";
import { startsWith } from "./byte_reader.ts";

export type Format =
  | "arrow-file"
  | "arrow-stream"
  | "parquet"
  | "npy"
  | "zip"
  | "gzip"
  | "zstd"
  | "utf-16le"
  | "utf-16be"
  | "utf-8";

/** How many leading bytes `detectFormat` looks at. */
export const HEAD_BYTES = 512;

export const ZSTD_MAGIC = "\x28\xb5\x2f\xfd";

const SIGNATURES: [signature: string, format: Format][] = [
  ["ARROW1\0\0", "arrow-file"],
  ["\xff\xff\xff\xff", "arrow-stream"],
  ["\x93NUMPY", "npy"],
  ["\x1f\x8b", "gzip"],
  [ZSTD_MAGIC, "zstd"],
  ["\xff\xfe", "utf-16le"],
  ["\xfe\xff", "utf-16be"],
];

const EXPORT = "Save it as CSV, JSON Lines, Arrow or Parquet";
const UNPACK = "Unpack it first, or use gzip or zstd";
const UNPICKLE = "Load it in Python, and save it with numpy.save or to_parquet";
const UNSUPPORTED: [signature: string, what: string, remedy: string][] = [
  ["PK\x03\x04", "a workbook or a zip archive", `${EXPORT}, or unpack it`],
  ["\xd0\xcf\x11\xe0", "an old or encrypted Excel workbook", EXPORT],
  ["\x04\x22\x4d\x18", "compressed with LZ4", UNPACK],
  ["\xfd7zXZ", "compressed with xz", UNPACK],
  ["BZh91AY", "compressed with bzip2", UNPACK],
  ["\x80\x02", "a Python pickle", UNPICKLE],
  ["\x80\x03", "a Python pickle", UNPICKLE],
  ["\x80\x04", "a Python pickle", UNPICKLE],
  ["\x80\x05", "a Python pickle", UNPICKLE],
  ["\x89HDF", "an HDF5 file", EXPORT],
  ["SQLite format 3", "an SQLite database", EXPORT],
  ["FEA1\0", "Feather version 1", "write it as version 2"],
  ["PARE\x15", "encrypted Parquet", "decrypt it first"],
  ["\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"],
];

/** Refuses an input for what it is. */
export function refuseFormat(
  origin: string,
  what: string,
  remedy: string,
): never {
  throw new DualmeansError(
    "UNSUPPORTED_INPUT",
    `${subject(origin)} is ${what}, which dualmeans cannot read. ` +
      `${capitalize(remedy)}.`,
  );
}

const isControl = (byte: number) => byte < 9 || (byte > 13 && byte < 26);

/** Whether the bytes are mostly ASCII, with zeros at this parity. */
function isUtf16(head: Uint8Array, parity: number): boolean {
  const zeros = head.filter((byte, i) => i % 2 === parity && byte === 0);
  const others = head.filter((byte, i) => i % 2 !== parity && isControl(byte));
  return zeros.length > head.length / 4 && others.length === 0;
}

/** Before Arrow 0.15, a stream began with a length and a small offset. */
function isOldArrowStream(head: Uint8Array): boolean {
  return head[0] % 4 === 0 && head[3] === 0 && head[4] > 0 &&
    head[4] % 4 === 0 && startsWith(head.subarray(5), "\0\0\0");
}

/** Whether the bytes start a Zstandard frame that holds notes, not data. */
export function isSkippableFrame(head: Uint8Array): boolean {
  return head[0] >> 4 === 5 && startsWith(head.subarray(1), "\x2a\x4d\x18");
}

/** Names the format, or refuses one that cannot be read. */
export function detectFormat(head: Uint8Array, origin: string): Format {
  // The sixth byte is zero in every known version of zip.
  if (startsWith(head, "PK\x03\x04") && head[5] === 0) return "zip";
  if (isSkippableFrame(head)) return "zstd";
  for (const [signature, what, remedy] of UNSUPPORTED) {
    if (startsWith(head, signature)) refuseFormat(origin, what, remedy);
  }
  for (const [signature, format] of SIGNATURES) {
    if (startsWith(head, signature)) return format;
  }
  // A CSV header may start with PAR1 too, but goes on as text.
  const isText = /[\t\n\r -~]/.test(String.fromCharCode(head[4]));
  if (startsWith(head, "PAR1") && !isText) return "parquet";
  if (isOldArrowStream(head)) return "arrow-stream";
  if (isUtf16(head, 1)) return "utf-16le";
  if (isUtf16(head, 0)) return "utf-16be";
  // Fixed-width exports pad text with NUL, which says nothing unless it is all.
  const unpadded = head.filter((byte) => byte !== 0);
  const isBinary = unpadded.length < head.length / 4 ||
    unpadded.filter(isControl).length > unpadded.length / 32;
  return isBinary
    ? refuseFormat(origin, "in an unknown format", EXPORT)
    : "utf-8";
}
