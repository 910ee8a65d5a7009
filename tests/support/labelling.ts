import { assignRows } from "../../src/cli/assign_rows.ts";
import { inputFrames } from "../../src/io/inputs.ts";
import { formatOfName } from "../../src/cli/output_formats.ts";
import { modelOf } from "./batches.ts";

/** Runs `assign` within this process. By default, it splits the column x at 5. */
export async function label(
  paths,
  path,
  { model = modelOf(["x"], [[0], [10]]), format = formatOfName(path) } = {},
) {
  const status = { warn() {}, note() {}, progress() {} };
  const frames = inputFrames(paths, {}, status);
  await assignRows(
    frames,
    model,
    { missing: "skip" },
    { path, format },
    status,
  );
  return path;
}
