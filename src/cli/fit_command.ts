import { type Command, Option } from "../deps/commander.ts";
import type { TextOptions } from "../input/text/text_options.ts";
import { type FitOptions, resolveOptions } from "../options.ts";
import { fitChunks } from "../run/fit_chunks.ts";
import { chooseDestination, type OutputFlags } from "./destination.ts";
import { encodeModel, summarizeModel } from "./fit_output.ts";
import {
  addInputFlags,
  addOutputFlags,
  parseInteger,
  parseNames,
} from "./flags.ts";
import { inputSource } from "./inputs.ts";
import type { Status } from "./status.ts";
import { checkWritable, writeOutput } from "./write_output.ts";

/** Every other flag is the library's option of the same name. */
type FitFlags = FitOptions & TextOptions & OutputFlags;

async function runFit(paths: string[], flags: FitFlags, status: Status) {
  const { delimiter, decimal, header, output, format, ...options } = flags;
  // Bad usage is reported before any file is looked at.
  resolveOptions(options);
  const destination = chooseDestination({ output, format }, paths);
  const source = await inputSource(paths, { delimiter, decimal, header });
  if (destination.path !== null) await checkWritable(destination.path);

  const model = await fitChunks(source, {
    ...options,
    onProgress: status.progress,
    onWarning: status.warn,
  });
  status.clear();
  await writeOutput(destination.path, await encodeModel(model, destination));
  for (const line of summarizeModel(model)) status.note(line);
}

export function addFitCommand(program: Command, status: Status): void {
  const command = program.command("fit")
    .description("find k centers for the rows of the inputs")
    .usage("<input...> -k <count> [options]")
    .optionsGroup("Clustering:")
    .requiredOption("-k <count>", "number of clusters", parseInteger)
    .option(
      "--columns <a,b>",
      "features (default: the numeric columns)",
      parseNames,
    )
    .option("--weight <column>", "column of row weights")
    .addOption(
      new Option(
        "--missing <action>",
        "on a missing or infinite feature; error by default",
      ).choices(["error", "skip"]),
    )
    .option(
      "--seed <n>",
      "seed of all random choices (default: 0)",
      parseInteger,
    )
    .addOption(
      new Option("--effort <level>", "work to spend on a lower cost")
        .choices(["fast", "default", "best"]),
    )
    .option("--memory <size>", "room for rows, such as 512M (default: 1G)")
    .option(
      "--workers <n>",
      "worker threads, or 0 for none (default: one per core)",
      parseInteger,
    )
    .action((paths: string[], flags: FitFlags) => runFit(paths, flags, status));
  addInputFlags(command);
  addOutputFlags(command);
}
