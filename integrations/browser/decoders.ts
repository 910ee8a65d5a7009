// Stands in for src/formats/bytes/decoders.ts.

import type { Codec } from "../../src/formats/bytes/decoders.ts";
import { Inflater } from "./inflate.ts";
import { unzstdFrame } from "./zstd.ts";

export async function* decode(
  chunks: AsyncIterable<Uint8Array>,
  codec: Codec,
): AsyncGenerator<Uint8Array> {
  if (codec === "zstd") return yield* unzstdFrame(chunks);
  const inflater = new Inflater(codec);
  for await (const chunk of chunks) yield* inflater.push(chunk);
  inflater.end();
}
