// Keys are compared as text. A model gives them back the type that they had.

import type { GroupKey, KeyType } from "../../base/types/groups.ts";

function isInteger(text: string): boolean {
  return /^(0|-?[1-9]\d{0,18})$/.test(text) &&
    BigInt.asIntN(64, BigInt(text)) === BigInt(text);
}

function isDate(text: string): boolean {
  return /^\d{4}-\d\d-\d\d$/.test(text) &&
    new Date(text).toJSON()?.slice(0, 10) === text;
}

/** Whether each type holds a key without loss, from the narrowest on. */
const HOLDS: Readonly<Record<KeyType, (text: string) => boolean>> = {
  integer: isInteger,
  number: (text) => Number.isFinite(+text) && String(+text) === text,
  boolean: (text) => text === "true" || text === "false",
  date: isDate,
  text: () => true,
};

/** The narrowest type that holds all of these keys. */
export function typeOfKeys(texts: readonly (string | null)[]): KeyType {
  const given = texts.filter((text) => text !== null);
  const types = Object.keys(HOLDS) as KeyType[];
  return given.length === 0
    ? "text"
    : types.find((type) => given.every(HOLDS[type]))!;
}

/** The key in its type. Turned into text, it is the same again. */
export function typedKey(text: string | null, type: KeyType): GroupKey {
  if (text === null) return null;
  if (type === "boolean") return text === "true";
  const isNumber = type === "number" ||
    (type === "integer" && Number.isSafeInteger(+text));
  return isNumber ? +text : text;
}

/** Whether a stored key is one that `typedKey` gives. */
export function isKeyOfType(key: unknown, type: KeyType): boolean {
  if (!Object.hasOwn(HOLDS, type)) return false;
  const text = String(key);
  return key === null || (HOLDS[type](text) && typedKey(text, type) === key);
}

/** Ascending order, in every locale alike, with null last. */
export function compareKeys(a: GroupKey, b: GroupKey, type: KeyType): number {
  if (a === null || b === null) return Number(a === null) - Number(b === null);
  const [x, y] =
    type === "integer" && (typeof a === "string" || typeof b === "string")
      ? [BigInt(a), BigInt(b)]
      : [a, b];
  return x < y ? -1 : Number(x > y);
}
