// Arrow objects by structure, since callers may hold any copy of apache-arrow.

/** The format's type numbers, which no release of apache-arrow can change. */
export const TYPE = {
  dictionary: -1,
  int: 2,
  float: 3,
  binary: 4,
  utf8: 5,
  bool: 6,
  decimal: 7,
  list: 12,
  struct: 13,
  fixedSizeList: 16,
  largeBinary: 19,
  largeUtf8: 20,
  largeList: 21,
  binaryView: 23,
  utf8View: 24,
} as const;

export interface TypeShape {
  readonly typeId: number;
  readonly bitWidth?: number;
  readonly isSigned?: boolean;
  /** For a float: 0, 1 or 2 for 16, 32 or 64 bits. */
  readonly precision?: number;
  readonly scale?: number;
  readonly listSize?: number;
  readonly children?: readonly FieldShape[] | null;
  readonly dictionary?: TypeShape;
  toString(): string;
}

export interface FieldShape {
  readonly name: string;
  readonly type: TypeShape;
  /** Names the extension type, if there is one. */
  readonly metadata?: ReadonlyMap<string, string>;
}

export interface SchemaShape {
  readonly fields: readonly FieldShape[];
  readonly metadata?: ReadonlyMap<string, string>;
}

export interface DataShape {
  readonly type: TypeShape;
  readonly length: number;
  /** Applies to the null bitmap only: slicing has shifted the rest. */
  readonly offset: number;
  readonly stride: number;
  readonly nullCount: number;
  readonly nullBitmap?: Uint8Array;
  readonly values: ArrayBufferView & { readonly length: number };
  readonly valueOffsets: ArrayLike<number | bigint>;
  readonly variadicBuffers?: readonly Uint8Array[];
  readonly children: readonly DataShape[];
  readonly dictionary?: { readonly data: readonly DataShape[] };
}

export interface BatchShape {
  readonly schema: SchemaShape;
  readonly numRows: number;
  readonly data: DataShape;
}

const LIST_TYPES: number[] = [TYPE.list, TYPE.largeList, TYPE.fixedSizeList];
const TEXT_TYPES: number[] = [TYPE.utf8, TYPE.largeUtf8, TYPE.utf8View];
const BINARY_TYPES: number[] = [TYPE.binary, TYPE.largeBinary, TYPE.binaryView];

/** The type of a dictionary's values, or else the type itself. */
export function valueType(type: TypeShape): TypeShape {
  return type.typeId === TYPE.dictionary ? type.dictionary! : type;
}

export function isListType(type: TypeShape): boolean {
  return LIST_TYPES.includes(type.typeId);
}

export function isTextType(type: TypeShape): boolean {
  return TEXT_TYPES.includes(valueType(type).typeId);
}

export function isBinaryType(type: TypeShape): boolean {
  return BINARY_TYPES.includes(valueType(type).typeId);
}

export function extensionOf({ metadata }: FieldShape): string | undefined {
  return metadata?.get("ARROW:extension:name");
}

/** The same buffers under other facts. A spread would lose a class's getters. */
export function withChanges(
  data: DataShape,
  changes: Partial<DataShape>,
): DataShape {
  return { ...data, nullCount: data.nullCount, ...changes };
}

export function isBatch(value: unknown): value is BatchShape {
  const batch = value as Partial<BatchShape> | null | undefined;
  return Array.isArray(batch?.schema?.fields) &&
    Array.isArray(batch.data?.children);
}

export function isTable(
  value: unknown,
): value is { readonly batches: readonly BatchShape[] } {
  const table = value as { schema?: SchemaShape; batches?: unknown } | null;
  return Array.isArray(table?.schema?.fields) && Array.isArray(table.batches);
}
