// Writing CSV. The script has more options when it is run by itself.
import { denoCommand, installPeers, measure } from "../processes.ts";
import type { Choices } from "../workloads.ts";

export function compareCsvWriters({ rows, only = [] }: Choices): void {
  installPeers();
  const flags = only.flatMap((input) => ["--input", input]);
  if (rows) flags.push("--rows", `${rows}`);
  console.log(measure(denoCommand("csv_output.ts", ...flags))!.output);
}
