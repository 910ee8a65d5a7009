import { fileURLToPath } from "node:url";
import { dts } from "npm:rollup-plugin-dts@6.5.1";
import { rollup } from "npm:rollup@4.71.1";
import { parseSpecifier } from "./specifiers.ts";
import ts from "npm:typescript@6.0.3";

/** `Pool` is `Disposable`, whatever libraries its user compiles with. */
const BANNER = '/// <reference lib="esnext.disposable" />';

/** Writes one declaration file, with only what the exports of mod.ts reach. */
export async function bundleTypes(file: string): Promise<void> {
  await using bundle = await rollup({
    input: fileURLToPath(new URL("../../mod.ts", import.meta.url)),
    external: (specifier) => parseSpecifier(specifier) !== null,
    plugins: [dts({
      compilerOptions: {
        target: ts.ScriptTarget.ESNext,
        moduleResolution: ts.ModuleResolutionKind.Bundler,
        allowImportingTsExtensions: true,
        strict: true,
        // `deno check` has done that, and knows Deno's globals and specifiers.
        noCheck: true,
        types: [],
      },
    })],
  });
  await bundle.write({
    file,
    banner: BANNER,
    paths: (specifier) => parseSpecifier(specifier)?.bare ?? specifier,
  });
}
