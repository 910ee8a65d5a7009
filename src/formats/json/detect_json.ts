/** How many leading bytes tell JSON from a table that starts with a vector. */
export const JSON_HEAD_BYTES = 64 * 1024;

const STARTS_LINES = /^(\{\s*["}]|\[\s*(["\d-]|null|NaN))/;
/** A comment or a code fence on top is better reported as bad JSON than as CSV. */
const STARTS_WITH_REMARK = /^(#|\/\/|```).*[\r\n]+\{"/;
const STARTS_ARRAY = /^\s*\[\s*[[\]{]/;
/** A vector as the first of several fields. */
const STARTS_TABLE = /^\[[^[\]{}"\r\n]*\] *([\t;|]|,(?! *\[)) *\S/;
const RECORD_SEPARATOR = "\x1e";

/** Whether text that starts so is one array of rows. */
export function isJsonArray(head: string): boolean {
  return STARTS_ARRAY.test(head);
}

/** Whether text that starts so is JSON. */
export function isJson(head: string): boolean {
  const text = head.replace(RECORD_SEPARATOR, "").trimStart();
  return STARTS_WITH_REMARK.test(head) || isJsonArray(text) ||
    (STARTS_LINES.test(text) && !STARTS_TABLE.test(text));
}
