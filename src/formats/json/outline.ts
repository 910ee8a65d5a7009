// The members of a document's one object, which are read from where they lie.

import { ByteReader, type RandomAccess } from "../bytes/byte_reader.ts";
import { JsonCursor, type JsonSource } from "./cursor.ts";
import { OPEN_ARRAY, OPEN_OBJECT } from "./scanner.ts";

export interface Member {
  readonly key: string;
  readonly kind: "array" | "object" | "scalar";
  /** The number of its elements or members. */
  readonly length: number;
  /** A cursor before its value, which starts with at most so much `room`. */
  open(room?: number): JsonCursor;
}

/** The first `most` members, found without parsing their values. */
export async function outline(
  file: RandomAccess,
  source: JsonSource,
  most: number,
): Promise<Member[]> {
  const cursor = new JsonCursor(ByteReader.within(file, 0, file.size), source);
  const members: Member[] = [];
  for await (const key of cursor.keys()) {
    const first = await cursor.peek(), start = cursor.position;
    const length = await cursor.skipValue();
    const end = cursor.position;
    members.push({
      key,
      length,
      kind: first === OPEN_ARRAY
        ? "array"
        : first === OPEN_OBJECT
        ? "object"
        : "scalar",
      open: (room = 64 * 1024) =>
        new JsonCursor(
          ByteReader.within(file, start, end),
          source,
          Math.min(room, end - start + 1),
        ),
    });
    if (members.length === most) return members;
  }
  await cursor.expectEnd();
  return members;
}

/** The first items of an array or object, as `JsonCursor.items` gives them. */
export async function firstItems(member: Member): Promise<unknown[]> {
  for await (const items of member.open(4096).items()) return items;
  return [];
}
