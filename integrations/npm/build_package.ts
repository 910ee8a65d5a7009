// Writes the files of the npm package. prepare.js runs this under Node, in a copy
// of the sources with their packages installed.

import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundleForBrowser } from "../browser/bundle.ts";
import { bundleCode } from "./bundle_code.ts";
import { bundleTypes } from "./bundle_types.ts";
import { noticesFor } from "./notices.ts";

export async function buildPackage(outdir: string): Promise<void> {
  const inputs = [
    ...await bundleCode(outdir),
    ...await bundleForBrowser(join(outdir, "browser")),
  ];
  await bundleTypes(join(outdir, "mod.d.ts"));
  writeFileSync(join(outdir, "NOTICES.txt"), noticesFor(inputs));
}
