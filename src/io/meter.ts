// Tells how far a pass over the inputs has come, by their sizes.

import type { ReadMeter } from "../base/types/chunk.ts";

interface Pass extends Disposable {
  /** Notes the share of one file that is done, after all those before it. */
  advance(file: number, share: number | null): void;
}

export class Meter implements ReadMeter {
  isReading = false;
  share: number | null = null;
  /** The bytes before each file, and in all. NaN from an unknown size on. */
  readonly #starts = [0];

  constructor(files: readonly { readonly size: number | null }[]) {
    for (const { size } of files) {
      // A sole file needs no size beforehand, as it tells its own share.
      const bytes = files.length === 1 ? 1 : size ?? NaN;
      this.#starts.push(this.#starts.at(-1)! + bytes);
    }
  }

  start(): Pass {
    const starts = this.#starts, total = starts.at(-1)!;
    this.isReading = true;
    this.share = null;
    return {
      advance: (file, share) => {
        if (share === null || !total) return;
        const done = starts[file] + share * (starts[file + 1] - starts[file]);
        this.share = Math.max(this.share ?? 0, done / total);
      },
      [Symbol.dispose]: () => void (this.isReading = false),
    };
  }
}
