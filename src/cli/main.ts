// Runs a command line, and turns whatever goes wrong into one message.

import { Command, CommanderError } from "../base/deps/commander.ts";
import { DualmeansError, type ErrorCode } from "../base/errors.ts";
import { messageOf } from "../base/text/messages.ts";
import { printableLines } from "../base/text/safe_text.ts";
import { VERSION } from "../base/version.ts";
import { isBrokenPipe } from "../io/io_errors.ts";
import { writeError } from "../io/standard_streams.ts";
import { addAssignCommand } from "./assign_command.ts";
import { examplesOf } from "./examples.ts";
import { addFitCommand } from "./fit_command.ts";
import { Status, terminalWidth } from "./status.ts";
import { addSummarizeCommand } from "./summarize_command.ts";
import { addVerifyCommand } from "./verify_command.ts";
import { writeOutput } from "./write_output.ts";

const EXIT = { success: 0, badData: 1, badUsage: 2 } as const;
const USAGE_CODES: ErrorCode[] = ["INVALID_OPTION", "UNKNOWN_COLUMN"];

function report(error: unknown, status: Status): number {
  if (!(error instanceof DualmeansError)) {
    status.note(`error: ${messageOf(error)}`);
    return EXIT.badData;
  }
  // A reader such as `head` has all that it wants.
  if (isBrokenPipe(error.cause)) return EXIT.success;
  status.note(`error: ${error.message} [${error.code}]`);
  return USAGE_CODES.includes(error.code) ? EXIT.badUsage : EXIT.badData;
}

async function run(args: readonly string[], status: Status): Promise<number> {
  let help = "";
  // Commander's defaults would start up Node's streams and read the environment.
  const program = new Command("dualmeans")
    .description("Streaming k-means for tables and vectors.")
    .version(VERSION, "-V, --version", "print the version")
    .exitOverride()
    .showHelpAfterError("Add --help to see the options.")
    .configureOutput({
      writeOut: (text) => help += text,
      writeErr: (text) => writeError(printableLines(text)),
      getOutHelpWidth: terminalWidth,
      getErrHelpWidth: terminalWidth,
      getOutHasColors: () => false,
      getErrHasColors: () => false,
    });
  addFitCommand(program, status);
  addAssignCommand(program, status);
  addSummarizeCommand(program, status);
  addVerifyCommand(program, status);
  for (const command of [program, ...program.commands]) {
    command.addHelpText(
      "after",
      ({ error }) => error ? "" : examplesOf(command.name()),
    );
  }
  try {
    await program.parseAsync(args, { from: "user" });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode !== 0) return EXIT.badUsage;
    await writeOutput(null, [help]);
  }
  return EXIT.success;
}

/** Runs the arguments, and gives the exit code. */
export function main(args: readonly string[]): Promise<number> {
  const status = new Status();
  return run(args, status).catch((error) => report(error, status));
}
