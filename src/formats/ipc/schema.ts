// Reads an IPC schema field by field, so that a column which apache-arrow
// cannot decode is merely unusable, and its neighbours are still found.

import { Field } from "../../base/deps/arrow.ts";
import {
  Endianness,
  MetadataVersion,
  type RawField,
  type RawSchema,
  RawType,
  RawUnion,
  UnionMode,
} from "../../base/deps/arrow_ipc.ts";
import { DualmeansError } from "../../base/errors.ts";
import { capitalize, checkLimit, subject } from "../../base/text/messages.ts";
import type { FieldShape, SchemaShape } from "../arrow/shapes.ts";
import { fieldType } from "../arrow/types.ts";
import { MAX_COLUMNS } from "../frames/limits.ts";
import { withWideIntegers } from "./wide_integers.ts";

/** How much of a batch's flat lists a column takes, with its children. */
export interface Extent {
  nodes: number;
  buffers: number;
  /** Columns of a view type, each of which has a varying number of buffers. */
  views: number;
}

export interface IpcField extends FieldShape {
  /** Null if apache-arrow cannot decode the type. */
  readonly decoded: Field | null;
  readonly metadata?: ReadonlyMap<string, string>;
  readonly extent: Extent;
}

export interface IpcSchema extends SchemaShape {
  readonly fields: readonly IpcField[];
  readonly version: MetadataVersion;
  /** As it was read, for a writer to pass on. */
  readonly raw: RawSchema;
  /** The value type of each dictionary, by its id. */
  readonly dictionaryTypes: ReadonlyMap<number, Field["type"]>;
}

/** The types that do not have the usual two buffers. */
const BUFFER_COUNTS: Partial<Record<RawType, number>> = {
  [RawType.Null]: 0,
  [RawType.RunEndEncoded]: 0,
  [RawType.Struct_]: 1,
  [RawType.FixedSizeList]: 1,
  [RawType.Binary]: 3,
  [RawType.LargeBinary]: 3,
  [RawType.Utf8]: 3,
  [RawType.LargeUtf8]: 3,
  [RawType.ListView]: 3,
  [RawType.LargeListView]: 3,
};

function unsupported(origin: string, fault: string, remedy: string) {
  return new DualmeansError(
    "UNSUPPORTED_INPUT",
    `${subject(origin)} cannot be read because ${fault}. ` +
      `${capitalize(remedy)}.`,
  );
}

function countBuffers(raw: RawField, version: MetadataVersion): number {
  const type = raw.typeType();
  if (type !== RawType.Union) return BUFFER_COUNTS[type] ?? 2;
  const union: RawUnion = raw.type(new RawUnion());
  return (union.mode() === UnionMode.Dense ? 2 : 1) +
    (version < MetadataVersion.V5 ? 1 : 0);
}

function decodeField(raw: RawField, dictionaries: Map<number, Field["type"]>) {
  try {
    return withWideIntegers(Field.decode(raw, dictionaries));
  } catch {
    return null;
  }
}

/** Names a type that cannot be decoded, by those of its parts that can. */
function nameType(raw: RawField): string {
  const parts = Array.from({ length: raw.childrenLength() }, (_, i) => {
    const child = raw.children(i)!, decoded = decodeField(child, new Map());
    return decoded ? fieldType(decoded) : nameType(child);
  });
  return `${RawType[raw.typeType()]}<${parts.join(", ")}>`;
}

/** Decodes the schema of a stream's first message or a file's footer. */
export function decodeSchema(
  raw: RawSchema,
  version: MetadataVersion,
  origin: string,
): IpcSchema {
  if (raw.endianness() !== Endianness.Little) {
    const remedy = "read and write it with pyarrow on this machine";
    throw unsupported(origin, "it is big-endian Arrow", remedy);
  }
  let nodes = 0;
  const measure = (field: RawField, extent: Extent): void => {
    const what = `the number of columns in ${origin}`;
    checkLimit(what, ++nodes, MAX_COLUMNS, "drop unused columns");
    const type = field.typeType();
    if (!(type in RawType)) {
      const fault = `it has a column of the unknown Arrow type ${type}`;
      throw unsupported(origin, fault, "drop that column");
    }
    extent.nodes++;
    // A dictionary's values come in messages of their own.
    extent.buffers += field.dictionary() ? 2 : countBuffers(field, version);
    if (field.dictionary()) extent = { ...extent };
    if (type === RawType.BinaryView || type === RawType.Utf8View) {
      extent.views++;
    }
    for (let i = 0; i < field.childrenLength(); i++) {
      measure(field.children(i)!, extent);
    }
  };

  const dictionaryTypes = new Map<number, Field["type"]>();
  const fields: IpcField[] = [];
  for (let i = 0; i < raw.fieldsLength(); i++) {
    const field = raw.fields(i)!;
    const extent = { nodes: 0, buffers: 0, views: 0 };
    measure(field, extent);
    const decoded = decodeField(field, dictionaryTypes);
    const typeName = decoded ? "" : nameType(field);
    const type = decoded?.type ?? { typeId: 0, toString: () => typeName };
    const name = field.name() ?? "", metadata = decoded?.metadata;
    fields.push({ name, type, metadata, decoded, extent });
  }
  const metadata = new Map<string, string>();
  for (let i = 0; i < raw.customMetadataLength(); i++) {
    const entry = raw.customMetadata(i)!;
    metadata.set(entry.key() ?? "", entry.value() ?? "");
  }
  return { fields, metadata, version, raw, dictionaryTypes };
}
