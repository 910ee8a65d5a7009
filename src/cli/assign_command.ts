import type { Command } from "../base/deps/commander.ts";
import type { AssignOptions } from "../base/types/options.ts";
import type { TextOptions } from "../formats/text/text_options.ts";
import { inputFrames } from "../io/inputs.ts";
import { listInputs } from "../io/list_inputs.ts";
import { chooseDestination, type OutputFlags } from "./destination.ts";
import {
  addInputFlags,
  addOutputFlags,
  missingFlag,
  parseInteger,
  workersFlag,
} from "./flags.ts";
import { loadModel } from "./load_model.ts";
import { checkOutsideFolders } from "./protect_files.ts";
import type { Status } from "./status.ts";

type AssignFlags = AssignOptions & TextOptions & OutputFlags & {
  readonly model: string;
};

async function runAssign(paths: string[], flags: AssignFlags, status: Status) {
  const { missing, nearest, workers } = flags;
  const destination = chooseDestination(flags, [...paths, flags.model]);
  const model = await loadModel(flags.model, paths);
  const { warn } = status;
  const inputs = await listInputs(paths, { besides: flags.model, warn });
  status.meter = inputs.meter;
  checkOutsideFolders([destination.path], inputs);
  const { assignRows } = await import("./assign_rows.ts");
  const { signal } = new AbortController();
  // Some formats name their columns by what is asked of them.
  const context = { signal, warn, columns: model.columns };
  const frames = inputFrames(inputs, flags, context);
  await assignRows(
    frames,
    model,
    { missing, nearest, workers },
    destination,
    status,
  );
}

export function addAssignCommand(program: Command, status: Status): void {
  const command = program.command("assign")
    .description("add each row's nearest cluster and its distance")
    .usage("<input...> --model <file> [options]")
    .optionsGroup("Labelling:")
    .requiredOption(
      "--model <file>",
      "what fit wrote, as Arrow, Parquet or JSON; - for standard input",
    )
    .addOption(
      missingFlag(
        "skip gives null; by default, what the fit did",
      ),
    )
    .option(
      "--nearest <n>",
      "also list the n nearest clusters, with their distances",
      parseInteger,
    )
    .addOption(workersFlag())
    .action((paths: string[], flags: AssignFlags) =>
      runAssign(paths, flags, status)
    );
  addInputFlags(command);
  addOutputFlags(command);
}
