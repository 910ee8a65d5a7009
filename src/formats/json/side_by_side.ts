// Reads several members of a document in step, as the columns of one table.

import type { Member } from "./outline.ts";

/** The text that all columns together hold at a time. */
const SHARED_ROOM = 4 * 1024 * 1024;
const LEAST_ROOM = 256;
const MOST_ROOM = 64 * 1024;

/**
 * Gives runs of rows, each row with an item of every member. The members must
 * be of one kind and length. Objects give a row of keys before each of values.
 */
export async function* sideBySide(
  members: readonly Member[],
): AsyncGenerator<unknown[][]> {
  const share = Math.floor(SHARED_ROOM / members.length);
  const room = Math.max(LEAST_ROOM, Math.min(MOST_ROOM, share));
  const columns = members.map((member) => ({
    batches: member.open(room).items(),
    items: [] as unknown[],
    used: 0,
  }));
  while (true) {
    let length = Infinity;
    for (const column of columns) {
      if (column.used === column.items.length) {
        const next = await column.batches.next();
        if (next.done) return;
        column.items = next.value;
        column.used = 0;
      }
      length = Math.min(length, column.items.length - column.used);
    }
    yield Array.from(
      { length },
      () => columns.map((it) => it.items[it.used++]),
    );
  }
}
