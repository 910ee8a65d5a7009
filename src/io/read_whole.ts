import { Buffer } from "node:buffer";
import { isWebUrl } from "./download.ts";
import { openInput } from "./open_input.ts";
import { webFile } from "./web_inputs.ts";

/** All of a small file, such as a model, from a path, a URL or standard input. */
export async function readWhole(
  path: string,
): Promise<{ origin: string; bytes: Buffer }> {
  const { signal } = new AbortController();
  using input = isWebUrl(path)
    ? await webFile(path).open(signal)
    : await openInput(path);
  const chunks = await Array.fromAsync(input.reader.chunks());
  return { origin: input.origin, bytes: Buffer.concat(chunks) };
}
