// Compiles each workers/kernels/NAME.as.ts to src/compute/kernels/NAME.generated.ts.
// Usage: main.ts [--check] [NAME...]; --check fails on a stale module instead.
import { Buffer } from "node:buffer";
import { fileURLToPath } from "node:url";
import { type Build, compile } from "./compile.ts";

const KERNELS = new URL("../", import.meta.url);
const ROOT = new URL("../../", KERNELS);
const GENERATED = new URL("src/compute/kernels/", ROOT);

function render(name: string, relaxed: Build, portable: Build): string {
  const type = `${name[0].toUpperCase()}${name.slice(1)}Kernels`;
  const base64 = ({ bytes }: Build) => Buffer.from(bytes).toString("base64");
  const signatures = relaxed.kernels.map((kernel) => {
    const parameters = kernel.parameters.map((p) => `${p}: number`).join(", ");
    const result = kernel.returnsValue ? "number" : "void";
    return `  ${kernel.name}(${parameters}): ${result};`;
  });
  const structs = relaxed.structs.flatMap(({ name, bytes, fields }) => {
    const names = Object.keys(fields).map((field) => `"${field}"`).join(" | ");
    const layout = JSON.stringify({ bytes, fields });
    return [
      `export const ${name}: StructLayout<${names}> = ${layout};`,
      `export type ${name} = Struct<typeof ${name}>;`,
    ];
  });
  return [
    `// Generated from ${name}.as.ts by \`deno task build:kernels\`. Do not edit.`,
    `import type { Struct, StructLayout } from "../memory/scope.ts";`,
    `import type { KernelModule } from "./kernel_module.ts";`,
    `export interface ${type} {`,
    ...signatures,
    `}`,
    ...structs,
    `export const ${name.toUpperCase()}: KernelModule<${type}> = {`,
    `  names: ${JSON.stringify(relaxed.kernels.map(({ name }) => name))},`,
    `  relaxed: "${base64(relaxed)}",`,
    `  portable: "${base64(portable)}",`,
    `};\n`,
  ].join("\n");
}

const checkOnly = Deno.args.includes("--check");
const chosen = Deno.args.filter((arg) => !arg.startsWith("--"));
for (const file of Deno.readDirSync(KERNELS)) {
  const name = /^(\w+)\.as\.ts$/.exec(file.name)?.[1];
  if (!name || (chosen.length > 0 && !chosen.includes(name))) continue;
  const entry = `workers/kernels/${file.name}`;
  const text = render(
    name,
    await compile(fileURLToPath(ROOT), entry, true),
    await compile(fileURLToPath(ROOT), entry, false),
  );
  const target = new URL(`${name}.generated.ts`, GENERATED);
  if (!checkOnly) {
    Deno.writeTextFileSync(target, text);
  } else if (Deno.readTextFileSync(target) !== text) {
    console.error(`${name}.generated.ts is stale: run deno task build:kernels`);
    Deno.exitCode = 1;
  }
}
