import type { Command } from "../base/deps/commander.ts";
import { system } from "../base/system.ts";
import { showBound } from "../base/text/costs.ts";
import { counted } from "../base/text/counts.ts";
import type { TextOptions } from "../formats/text/text_options.ts";
import { inputSource } from "../io/inputs.ts";
import { listInputs } from "../io/list_inputs.ts";
import { readWhole } from "../io/read_whole.ts";
import { addInputFlags } from "./flags.ts";
import { checkNotInput, checkOutsideFolders } from "./protect_files.ts";
import type { Status } from "./status.ts";
import { checkOnePipe } from "./usage.ts";
import { writeOutput } from "./write_output.ts";

type VerifyFlags = TextOptions & { readonly certificate: string };

async function runVerify(paths: string[], flags: VerifyFlags, status: Status) {
  const { certificate: path } = flags;
  checkNotInput(null, [...paths, path]);
  checkOnePipe("the certificate", path, paths);
  const text = (await readWhole(path)).bytes.toString("utf8");
  const { parseCertificate } = await import("../verify/parse.ts");
  const { verifyChunks } = await import("../verify/verify.ts");
  const certificate = parseCertificate(text.trim());
  const inputs = await listInputs(paths, { besides: path, warn: status.warn });
  checkOutsideFolders([null], inputs);
  const source = await inputSource(inputs, flags);
  const result = await verifyChunks(source, certificate, {
    onWarning: status.warn,
  });
  if (!system.stdout.isTerminal()) {
    await writeOutput(null, [JSON.stringify(result), "\n"]);
  }
  status.note(
    `Verified: with k = ${result.k}, no clustering of these ` +
      `${counted(result.rows, "row")} costs less than ` +
      showBound(result.lowerBound) +
      (result.optimal ? ", and the fitted centers are optimal" : ""),
  );
}

export function addVerifyCommand(program: Command, status: Status): void {
  const command = program.command("verify")
    .description("check a certificate against the rows it was made for")
    .usage("<input...> --certificate <file> [options]")
    .optionsGroup("Proof:")
    .requiredOption("--certificate <file>", "what fit --certificate wrote")
    .action((paths: string[], flags: VerifyFlags) =>
      runVerify(paths, flags, status)
    );
  addInputFlags(command);
}
