import { resolveSummarizeOptions } from "../api/options/fit_options.ts";
import type { Command } from "../base/deps/commander.ts";
import { counted } from "../base/text/counts.ts";
import { listNames, quote } from "../base/text/messages.ts";
import type { Summary } from "../base/types/chunk.ts";
import type { SummarizeOptions } from "../base/types/options.ts";
import type { TextOptions } from "../formats/text/text_options.ts";
import { inputSource } from "../io/inputs.ts";
import { listInputs } from "../io/list_inputs.ts";
import { summarizeChunks } from "../run/summarize_chunks.ts";
import {
  chooseDestination,
  type Destination,
  isArrowStream,
  type OutputFlags,
} from "./destination.ts";
import { addInputFlags, addRowFlags, parseInteger } from "./flags.ts";
import { checkOutsideFolders } from "./protect_files.ts";
import type { Status } from "./status.ts";
import { refuseUsage } from "./usage.ts";
import { checkWritable, writeOutput } from "./write_output.ts";

type SummarizeFlags =
  & SummarizeOptions
  & TextOptions
  & Pick<OutputFlags, "output">;

function arrowDestination(paths: string[], output?: string): Destination {
  if (
    /\.(csv|tsv|txt|json|jsonl|ndjson|parquet|parq|pq|gz)$/i.test(output ?? "")
  ) {
    refuseUsage(
      `a summary is always Arrow, but the output is named ${output}`,
      "end the name in .arrow",
    );
  }
  return chooseDestination({ output, format: "arrow" }, paths);
}

function describe({ layout, facts, rowCounts }: Summary): string[] {
  const { features, weightColumn, ignoredColumns: ignored } = layout;
  const rows = rowCounts.reduce((sum, count) => sum + count, 0);
  return [
    `Features: ${listNames(features.map(({ name }) => name))}`,
    ...(weightColumn === null ? [] : [`Weight: ${quote(weightColumn)}`]),
    ...(ignored.length === 0 ? [] : [`Not used: ${listNames(ignored)}`]),
    `${counted(rows, "row")} in ${counted(rowCounts.length, "cell")}, ` +
    `for k up to ${facts.k}`,
  ];
}

async function run(paths: string[], flags: SummarizeFlags, status: Status) {
  const { delimiter, decimal, header, output, ...options } = flags;
  // Bad usage is reported before any input is looked at.
  const settings = resolveSummarizeOptions(options);
  const destination = arrowDestination(paths, output);
  const inputs = await listInputs(paths, { warn: status.warn });
  status.meter = inputs.meter;
  checkOutsideFolders([destination.path], inputs);
  const source = await inputSource(inputs, { delimiter, decimal, header });
  if (destination.path) await checkWritable(destination.path);

  const summary = await summarizeChunks(source, {
    ...settings,
    onProgress: status.progress,
    onWarning: status.warn,
  });
  status.clear();
  const { summaryToIpc } = await import("../formats/summary/summary_batch.ts");
  const layout = isArrowStream(destination) ? "stream" : "file";
  await writeOutput(destination.path, [await summaryToIpc(summary, layout)]);
  for (const line of describe(summary)) status.note(line);
}

export function addSummarizeCommand(program: Command, status: Status): void {
  const command = program.command("summarize")
    .description("reduce rows, or merge summaries, to a small input for fit")
    .usage("<input...> -k <count> [options]")
    .optionsGroup("Summary:")
    .requiredOption(
      "-k <count>",
      "the most clusters that will be fitted from it",
      parseInteger,
    )
    .action((paths: string[], flags: SummarizeFlags) =>
      run(paths, flags, status)
    );
  addRowFlags(command);
  addInputFlags(command);
  command
    .optionsGroup("Output:")
    .option(
      "-o, --output <file>",
      "write Arrow here instead of to standard output",
    );
}
