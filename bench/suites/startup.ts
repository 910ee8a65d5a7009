// The whole process on a tiny input, against Deno doing nothing.
import { denoCommand, measure, pathOf } from "../processes.ts";
import { median, printHeader, printRow, rounded } from "../report.ts";

const RUNS = 15;

export function compareStartup(): void {
  printHeader("command", "process, s");
  const commands = {
    "cli.ts fit fixtures/iris.csv -k 3": denoCommand(
      "../cli.ts",
      "fit",
      pathOf("../fixtures/iris.csv"),
      "-k",
      "3",
    ),
    "deno eval 0": [Deno.execPath(), "eval", "0"],
  };
  for (const [name, command] of Object.entries(commands)) {
    const seconds = Array.from(
      { length: RUNS },
      () => measure(command)!.seconds,
    );
    printRow(`\`${name}\``, rounded(median(seconds)));
  }
}
