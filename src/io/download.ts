// Fetches a URL, and words what can go wrong with that.

import { untilAborted } from "../base/cancel.ts";
import { DualmeansError } from "../base/errors.ts";
import { messageOf } from "../base/text/messages.ts";
import { hasFiles } from "./platform.ts";

export interface Download {
  readonly origin: string;
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly size: number | null;
}

export function isWebUrl(text: string): boolean {
  return /^https?:\/\//i.test(text);
}

/** Messages end up in logs and models, so passwords and signed queries stay out. */
export function nameOfUrl(url: string): string {
  if (/^data:/i.test(url)) return "the data URL";
  return url.replace(/[?#].*/s, "").replace(/^(\w+:\/\/)[^/]*@/, "$1");
}

/** The length of the body as it arrives, which an encoding would change. */
export function sizeOf({ headers }: Response): number | null {
  if (headers.has("content-encoding")) return null;
  return Number(headers.get("content-length")) || null;
}

/** Refuses an error page, which could otherwise pass for a table. */
export function bodyOf(
  response: Response,
  origin: string,
): ReadableStream<Uint8Array> {
  if (response.bodyUsed || response.body?.locked) {
    throw new DualmeansError(
      "INVALID_SOURCE",
      `The body of ${origin} was read before. Fetch it again, or pass its URL.`,
    );
  }
  if (response.ok) return response.body ?? new Blob([]).stream();
  response.body?.cancel().catch(() => {});
  throw new DualmeansError(
    "IO_FAILED",
    `The server answered ${response.status} for ${origin}. Check the URL, ` +
      "and that you may read it.",
  );
}

function failure(url: string, cause: unknown): DualmeansError {
  const origin = nameOfUrl(url), { name, cause: inner = cause } = Object(cause);
  const reason = messageOf(inner).replace(/\w+:\/\/[^\s)]+/g, nameOfUrl);
  const message = name === "NotCapable"
    ? `Deno may not fetch ${origin}. Add the --allow-net flag.`
    : `The download of ${origin} failed (${reason}). Check the URL and ` +
      (hasFiles ? "the connection." : "that its server allows this page.");
  return new DualmeansError("IO_FAILED", message, { cause });
}

export async function download(
  source: string | URL,
  signal: AbortSignal,
): Promise<Download> {
  const url = String(source), origin = nameOfUrl(url);
  const fail = (cause: unknown): never => {
    signal.throwIfAborted();
    throw failure(url, cause);
  };
  const response = await fetch(url, { signal }).catch(fail);
  const body = bodyOf(response, origin);
  async function* chunks(): AsyncGenerator<Uint8Array> {
    try {
      yield* untilAborted(body, signal);
    } catch (error) {
      fail(error);
    }
  }
  return { origin, chunks: chunks(), size: sizeOf(response) };
}
