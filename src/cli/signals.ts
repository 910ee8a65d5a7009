// Tidies up when a signal ends the process.

import { fstatSync } from "node:fs";
import { isatty } from "node:tty";
import { system } from "../base/system.ts";
import type { Signal } from "../base/types/system.ts";
import { orNull } from "../io/file_identity.ts";

const SIGHUP = 1;
const SIGNALS: [Signal, number][] = system.build.os === "windows"
  ? [["SIGINT", 2], ["SIGBREAK", 21]]
  : [["SIGHUP", SIGHUP], ["SIGINT", 2], ["SIGQUIT", 3], ["SIGTERM", 15]];

/** Whether the streams are as `nohup` leaves them. This is a guess. */
function looksDetached(): boolean {
  const streams = [0, 1, 2].map((number) => orNull(() => fstatSync(number)));
  if ([0, 1, 2].some(isatty)) return false;
  return streams[2]?.isFile() ||
    !streams.some((stream) => stream?.isFIFO() || stream?.isSocket());
}

/** Only Linux tells for certain, and only under `-A`. */
function ignoresHangup(): boolean {
  const status = orNull(() => system.readTextFileSync("/proc/self/status"));
  const mask = /^SigIgn:\s*\w*(\w)$/m.exec(status ?? "");
  return mask ? (parseInt(mask[1], 16) & 1) === 1 : looksDetached();
}

/** Read once, as the first listener changes it. */
let survivesHangup: boolean | undefined;

/**
 * Until it is disposed of, runs `tidy` before a signal ends the process. Any
 * listener makes Deno undo `nohup`, so a hangup that was ignored is ignored here.
 */
export function onSignal(tidy: () => void): Disposable {
  survivesHangup ??= ignoresHangup();
  const stops = SIGNALS.map(([signal, number]) => {
    const listener = () => {
      if (number === SIGHUP && survivesHangup) return;
      tidy();
      system.exit(128 + number);
    };
    system.addSignalListener(signal, listener);
    return () => system.removeSignalListener(signal, listener);
  });
  return { [Symbol.dispose]: () => stops.forEach((stop) => stop()) };
}
