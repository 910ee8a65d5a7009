// Gathers the licences of the packages whose code is in a bundle.

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const PACKAGE_FOLDER = /^.*node_modules[\\/](?:@[^\\/]+[\\/])?[^\\/]+/;

interface Manifest {
  readonly name: string;
  readonly version: string;
  readonly license?: string;
  readonly dependencies?: Record<string, string>;
}

const read = (...path: string[]) => readFileSync(join(...path), "utf8");

/** `inputs` are the full paths of the bundled files. */
export function noticesFor(inputs: readonly string[]): string {
  const folders = new Set(
    inputs.flatMap((file) => PACKAGE_FOLDER.exec(file) ?? []),
  );
  const notices = new Set<string>();
  for (const folder of folders) {
    const { name, version, license, dependencies = {} }: Manifest = JSON.parse(
      read(folder, "package.json"),
    );
    // A package's own bundle may hold its dependencies.
    for (const dependency of Object.keys(dependencies)) {
      const found = [folder, ROOT]
        .map((above) => join(above, "node_modules", dependency))
        .find((path) => existsSync(path));
      if (found) folders.add(found);
    }
    const texts = readdirSync(folder)
      .filter((file) => /^(licen[cs]e|notice)/i.test(file))
      .map((file) => read(folder, file).trim());
    const text = texts.join("\n\n") || `Licence: ${license}`;
    notices.add(`== ${name} ${version} ==\n\n${text}\n`);
  }
  const heading = "This package holds code or data of the following.\n";
  return [heading, ...[...notices].sort()].join("\n");
}
