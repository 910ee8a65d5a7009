import { resolveOptions } from "../api/options/fit_options.ts";
import { type Command, Option } from "../base/deps/commander.ts";
import { system } from "../base/system.ts";
import type { FitOptions } from "../base/types/options.ts";
import type { TextOptions } from "../formats/text/text_options.ts";
import { inputSource } from "../io/inputs.ts";
import { isBrokenPipe } from "../io/io_errors.ts";
import { listInputs } from "../io/list_inputs.ts";
import { fitChunksWithSample } from "../run/fit_chunks.ts";
import { fitSource } from "../run/fit_source.ts";
import { chooseDestination, type OutputFlags } from "./destination.ts";
import { chooseLabelDestination, type LabelFlags } from "./fit_labels.ts";
import { encodeModel, summarizeModel } from "./fit_output.ts";
import {
  addInputFlags,
  addOutputFlags,
  addRowFlags,
  parseKs,
  parseNumber,
} from "./flags.ts";
import { loadModel } from "./load_model.ts";
import { OUTPUT_FORMATS } from "./output_formats.ts";
import { checkOutputs, checkOutsideFolders } from "./protect_files.ts";
import type { Status } from "./status.ts";
import { refuseUsage } from "./usage.ts";
import { checkWritable, writeOutput } from "./write_output.ts";

/** The flags that name a file, besides `--output`. */
interface FileFlags {
  readonly init?: string;
  readonly fixed?: string;
  readonly certificate?: string;
  readonly report?: string;
}

/** Every other flag is the library's option of the same name. */
type FitFlags =
  & Omit<FitOptions, "init" | "fixed">
  & TextOptions
  & OutputFlags
  & LabelFlags
  & FileFlags;

async function toOptions(
  flags: Omit<FitFlags, "report" | "fixed">,
  paths: readonly string[],
): Promise<FitOptions> {
  const { init, certificate, ...options } = flags;
  if ((options.k ?? options.penalty ?? options.maxSize ?? init) === undefined) {
    refuseUsage(
      "the number of clusters is not set",
      "add -k, --max-size, --penalty or --init",
    );
  }
  if (certificate !== undefined) options.certify = true;
  return init === undefined
    ? options
    : { ...options, init: await loadModel(init, paths) };
}

/** Runs every step, so that a reader who closes a pipe early still gets the files. */
async function runAll(steps: readonly (() => unknown)[]): Promise<void> {
  const errors: unknown[] = [];
  for (const step of steps) {
    await Promise.try(step).catch((error) => errors.push(error));
  }
  if (errors.length === 0) return;
  throw errors.find((it) => !isBrokenPipe((it as Error).cause)) ?? errors[0];
}

async function runFit(paths: string[], flags: FitFlags, status: Status) {
  const { delimiter, decimal, header, output, format, ...others } = flags;
  const { report, fixed: fixedPath, labels: _, labelsFormat: __, ...rest } =
    others;
  const { certificate, init } = flags, text = { delimiter, decimal, header };
  // Bad usage is reported before any input is looked at.
  const options = await toOptions(rest, paths);
  const { fixed, table } = fixedPath === undefined
    ? {}
    : await (await import("./load_fixed.ts")).loadFixed(fixedPath, paths);
  const settings = {
    ...resolveOptions({ ...options, fixed }),
    ...table && { fixedSource: table },
    onProgress: status.progress,
    onWarning: status.warn,
  };
  if (settings.by !== undefined && report !== undefined) {
    refuseUsage(
      "--report cannot show a fit with --by",
      "leave one out, or fit a group's rows on their own",
    );
  }
  // The new model may replace the one it starts from; nothing else may.
  const destination = chooseDestination(
    { output, format },
    table ? [...paths, fixedPath!] : paths,
  );
  const read = [...paths, init, fixedPath];
  checkOutputs({ certificate, report }, destination.path, read);
  const outputs = [destination.path, certificate, report];
  const labels = chooseLabelDestination(flags, read, outputs);
  outputs.push(labels?.path);
  const inputs = await listInputs(paths, {
    besides: init ?? fixedPath,
    warn: status.warn,
  });
  status.meter = inputs.meter;
  checkOutsideFolders(outputs, inputs);
  for (const path of outputs) if (path) await checkWritable(path);

  // Output that is piped or logged waits for no rows that nobody would see.
  const isWatched = system.stdout.isTerminal() && system.stderr.isTerminal() &&
    settings.by === undefined;
  const audience = report ? "report" : isWatched ? "terminal" : null;
  using rows = labels || audience
    ? new (await import("./fit_rows.ts"))
      .FitRows(inputs, { labels, audience }, text, settings, status)
    : null;
  const source = await inputSource(rows?.inputs ?? inputs, text, rows?.tap);
  const { model, sample } = report === undefined
    ? { model: await fitSource(source, settings), sample: null }
    : await fitChunksWithSample(source, settings);
  status.clear();
  await runAll([
    async () =>
      writeOutput(destination.path, await encodeModel(model, destination)),
    () =>
      certificate && model.certificate &&
      writeOutput(certificate, [JSON.stringify(model.certificate), "\n"]),
    () => rows?.writeLabels(model),
    async () => {
      if (!report || !sample) return;
      const { renderReport } = await import("../report/report.ts");
      const portraits = await rows!.portraits(model);
      await writeOutput(report, [await renderReport(model, sample, portraits)]);
    },
  ]);
  if (isWatched) await rows?.show(model);
  for (const line of summarizeModel(model)) status.note(line);
  if (certificate && !model.certificate) {
    refuseUsage(
      `no bound was proven for ${certificate}`,
      "fit the rows themselves, or leave out --certificate",
    );
  }
}

export function addFitCommand(program: Command, status: Status): void {
  const command = program.command("fit")
    .description("find k centers for the rows of the inputs")
    .usage("<input...> -k <count> [options]")
    .optionsGroup("Clustering:")
    .option(
      "-k <count>",
      "number of clusters, or several to choose from: 2..30 or 4,8,16",
      parseKs,
    )
    .option(
      "--penalty <cost>",
      "price per cluster, which decides their number, up to k",
      parseNumber,
    )
    .option("--init <model>", "start from this model, and keep its numbering")
    .option(
      "--by <column>",
      "fit each group of rows on its own, into one model",
    )
    .option(
      "--fixed <file>",
      "keep these centers, from a model or a table; k counts them too",
    )
    .option(
      "--min-size <n>",
      "least rows per cluster, or least weight with --weight",
      parseNumber,
    )
    .option(
      "--max-size <n>",
      "most rows or weight per cluster; without -k, as few clusters as will do",
      parseNumber,
    )
    .option("--certify", "also prove a lower bound on the best possible cost")
    .action((paths: string[], flags: FitFlags) => runFit(paths, flags, status));
  addRowFlags(command);
  addInputFlags(command);
  addOutputFlags(command);
  command
    .option(
      "--labels <file>",
      "also write the rows with their clusters; - for standard output",
    )
    .addOption(
      new Option("--labels-format <format>", "as --format, for --labels")
        .choices(OUTPUT_FORMATS),
    )
    .option("--certificate <file>", "certify, and write the proof as JSON")
    .option("--report <file>", "write an offline HTML page on the result");
}
