// The rows behind a call of `readBatches`.

import { untilAborted } from "../base/cancel.ts";
import type { Column, ReadContext } from "../base/types/frame.ts";
import type { ByteSource } from "../base/types/source.ts";
import { columnFinder } from "../features/columns/find_columns.ts";
import { type FileRows, refuseSpent } from "../formats/file_streams.ts";
import type { InputFrame } from "../formats/frames/input_frame.ts";
import type { TextOptions } from "../formats/text/text_options.ts";
import { inputFrames } from "./inputs.ts";
import { listInputs } from "./list_inputs.ts";

interface Options extends TextOptions {
  readonly text?: readonly string[];
  readonly onWarning?: (message: string) => void;
}

/** The same frames, with the named columns as text unless the file has types. */
async function* withText(
  frames: AsyncIterable<InputFrame>,
  names: readonly string[],
): AsyncGenerator<InputFrame> {
  let found: Set<string> | undefined, seen: readonly Column[] | undefined;
  let columns: readonly Column[] = [];
  for await (const frame of frames) {
    if (frame.columns !== seen) {
      seen = frame.columns;
      const find = columnFinder(seen, frame.origin);
      found ??= new Set(names.map((name) => find(name).name));
      columns = seen.map((column) =>
        found!.has(column.name) && !frame.data
          ? { name: column.name, kind: "text", type: "text" }
          : column
      );
    }
    yield { ...frame, columns };
  }
}

export async function fileRows(
  sources: readonly ByteSource[],
  { text = [], onWarning, ...dialect }: Options,
): Promise<FileRows> {
  const warnings: string[] = [], told = new Set<string>();
  const listing = await listInputs(sources, {
    warn: (it) => warnings.push(it),
  });
  const { canReopen, meter } = listing;
  let isSpent = false;
  const tell = onWarning && ((message: string): void => {
    if (!told.has(message)) onWarning(message);
    told.add(message);
  });

  function frames(given: ReadContext): AsyncIterable<InputFrame> {
    if (isSpent) refuseSpent();
    isSpent = !canReopen;
    const context = tell ? { ...given, warn: tell } : given;
    for (const message of warnings) context.warn(message);
    const read = inputFrames(listing, dialect, context);
    return untilAborted(
      text.length > 0 ? withText(read, text) : read,
      context.signal,
    );
  }
  return { canReopen, meter, frames };
}
