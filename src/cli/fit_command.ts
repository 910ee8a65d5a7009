import { resolveOptions } from "../api/options/fit_options.ts";
import type { Command } from "../base/deps/commander.ts";
import type { ChunkSource } from "../base/types/chunk.ts";
import type { FitOptions } from "../base/types/options.ts";
import type { TextOptions } from "../formats/text/text_options.ts";
import { fitChunks, fitChunksWithSample } from "../run/fit_chunks.ts";
import type { Settings } from "../run/settings.ts";
import { chooseDestination, type OutputFlags } from "./destination.ts";
import { encodeModel, summarizeModel } from "./fit_output.ts";
import {
  addInputFlags,
  addOutputFlags,
  addRowFlags,
  parseKs,
  parseNumber,
} from "./flags.ts";
import { inputSource } from "./inputs.ts";
import { listInputs } from "./list_inputs.ts";
import { loadModel } from "./load_model.ts";
import { checkOutputs, checkOutsideFolders } from "./protect_files.ts";
import type { Status } from "./status.ts";
import { refuseUsage } from "./usage.ts";
import { checkWritable, writeOutput } from "./write_output.ts";

/** The flags that name a file, besides `--output`. */
interface FileFlags {
  readonly init?: string;
  readonly certificate?: string;
  readonly report?: string;
}

/** Every other flag is the library's option of the same name. */
type FitFlags =
  & Omit<FitOptions, "init">
  & TextOptions
  & OutputFlags
  & FileFlags;

async function toOptions(flags: Omit<FitFlags, "report">): Promise<FitOptions> {
  const { init, certificate, ...options } = flags;
  if ((options.k ?? options.penalty ?? init) === undefined) {
    refuseUsage(
      "the number of clusters is open",
      "add -k, --penalty or --init",
    );
  }
  if (certificate !== undefined) options.certify = true;
  return init === undefined
    ? options
    : { ...options, init: await loadModel(init) };
}

/** Fits, and gives a way to render the report if there is to be one. */
async function fit(source: ChunkSource, settings: Settings, report?: string) {
  if (report === undefined) return { model: await fitChunks(source, settings) };
  const { renderReport } = await import("../report/report.ts");
  const { model, sample } = await fitChunksWithSample(source, settings);
  const writeReport = async () =>
    writeOutput(report, [await renderReport(model, sample)]);
  return { model, writeReport };
}

async function runFit(paths: string[], flags: FitFlags, status: Status) {
  const { delimiter, decimal, header, output, format, report, ...rest } = flags;
  const { certificate, init } = flags;
  // Bad usage is reported before any input is looked at.
  const settings = resolveOptions(await toOptions(rest));
  // The new model may replace the one it starts from; nothing else may.
  const destination = chooseDestination({ output, format }, paths);
  checkOutputs({ certificate, report }, destination.path, [...paths, init]);
  const inputs = await listInputs(paths, { besides: init, warn: status.warn });
  const outputs = [destination.path, certificate, report];
  checkOutsideFolders(outputs, inputs);
  for (const path of outputs) if (path) await checkWritable(path);
  const source = await inputSource(inputs, { delimiter, decimal, header });

  const { model, writeReport } = await fit(source, {
    ...settings,
    onProgress: status.progress,
    onWarning: status.warn,
  }, report);
  status.clear();
  try {
    await writeOutput(destination.path, await encodeModel(model, destination));
  } finally {
    // A reader that closes its pipe early still wants the files.
    if (certificate && model.certificate) {
      await writeOutput(certificate, [JSON.stringify(model.certificate), "\n"]);
    }
    await writeReport?.();
  }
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
    .option("--certify", "also prove a lower bound on the best possible cost")
    .action((paths: string[], flags: FitFlags) => runFit(paths, flags, status));
  addRowFlags(command);
  addInputFlags(command);
  addOutputFlags(command);
  command
    .option("--certificate <file>", "certify, and write the proof as JSON")
    .option("--report <file>", "write an offline HTML page on the result");
}
