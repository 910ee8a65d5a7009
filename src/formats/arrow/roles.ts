// What a file's format says of a column and Arrow's types cannot, such as that
// libsvm's labels are no features. It travels in the field's metadata.

import { type Column, holdsPlainNumbers } from "../../base/types/frame.ts";
import type { FieldShape } from "./shapes.ts";

export const ROLE_KEY = "dualmeans.role";

const ROLES: ReadonlyMap<string, Partial<Column>> = new Map([
  ["index", { isIndex: true }],
  ["named", { standby: "named" }],
  ["fallback", { standby: "fallback" }],
  ["serial", { isSerial: true }],
]);

/** The role of a column, or undefined if it has none. */
export function roleOf(column: Column): string | undefined {
  if (column.isIndex) return "index";
  return column.standby ?? (column.isSerial ? "serial" : undefined);
}

/** The column in the role that its field names. */
export function inRole<T extends Column>(column: T, field: FieldShape): T {
  const role = ROLES.get(field.metadata?.get(ROLE_KEY) ?? "");
  return role && holdsPlainNumbers(column) ? { ...column, ...role } : column;
}
