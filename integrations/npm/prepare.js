// Builds dist/npm/. npm runs this for `npm pack` and for an install from git, so
// it is plain JavaScript that needs only Node and npm.
//
// Deno would fetch whatever package.json lists, for every user. So the packages
// that the build needs are installed here instead, beside a copy of the sources.

import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath, pathToFileURL } from "node:url";

const ROOT = fileURLToPath(new URL("../../", import.meta.url));
const OUTPUT = join(ROOT, "dist", "npm");
/** The hash of the sources that the output was built from. */
const STAMP = join(ROOT, "dist", "npm.sha256");

const SOURCES = [
  "dev.lock",
  "mod.ts",
  "src",
  "workers/embed.ts",
  "workers/worker.ts",
  "integrations/browser",
  "integrations/npm",
];

const read = (file) => fs.readFileSync(join(ROOT, file), "utf8");

function filesIn(path) {
  if (!fs.statSync(join(ROOT, path)).isDirectory()) return [path];
  return fs.readdirSync(join(ROOT, path)).sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/** The packages that the code names, on top of the versions that the tests run. */
function manifestFor(code) {
  const named = code.matchAll(/"npm:(@?[\w./-]+)@(\d[\w.-]*)/g);
  const dependencies = Object.fromEntries([...named].map((it) => it.slice(1)));
  const locked = Object.keys(JSON.parse(read("dev.lock")).npm)
    .map((key) => /^(.[^@]*)@([^_]+)/.exec(key).slice(1));
  const hasOneVersion = ([name, version]) =>
    locked.every((other) => other[0] !== name || other[1] === version);
  const indirect = locked.filter(([name]) => !(name in dependencies));
  const overrides = Object.fromEntries(indirect.filter(hasOneVersion));
  return { type: "module", dependencies, overrides };
}

function install(folder) {
  // The settings of the outer npm reach this one, and these must not.
  const flags = "--global=false --location=project --dry-run=false " +
    "--package-lock-only=false --include=optional --engine-strict=false " +
    "--install-strategy=hoisted --json=false " +
    "--ignore-scripts --prefer-offline --no-audit --no-fund --loglevel=error";
  execFileSync("npm", ["install", "--prefix=.", ...flags.split(" ")], {
    cwd: folder,
    shell: process.platform === "win32",
    // Standard output is for the name of the tarball.
    stdio: ["ignore", "ignore", "inherit"],
  });
}

/** Imports a TypeScript module of the folder, as Deno would. */
async function importTypeScript(folder, entry) {
  const esbuild = createRequire(join(folder, "package.json"))("esbuild");
  const outfile = join(folder, "build.js");
  const asDeno = (build) => {
    build.onResolve({ filter: /^npm:/ }, ({ path }) => (
      { path: path.replace(/^npm:(.[^@]*)@[^/]+/, "$1"), external: true }
    ));
    build.onLoad({ filter: /\.ts$/ }, ({ path }) => ({
      loader: "ts",
      contents: fs.readFileSync(path, "utf8")
        .replace(
          /(?<!")import\.meta\.url/g,
          JSON.stringify(pathToFileURL(path)),
        ),
    }));
  };
  await esbuild.build({
    entryPoints: [join(folder, entry)],
    outfile,
    bundle: true,
    format: "esm",
    platform: "node",
    target: "node20",
    plugins: [{ name: "as-deno", setup: asDeno }],
  });
  return await import(pathToFileURL(outfile));
}

async function build(files) {
  const folder = fs.realpathSync(fs.mkdtempSync(join(tmpdir(), "dualmeans-")));
  try {
    for (const file of files) fs.cpSync(join(ROOT, file), join(folder, file));
    const manifest = manifestFor(files.map(read).join("\n"));
    fs.writeFileSync(join(folder, "package.json"), JSON.stringify(manifest));
    install(folder);
    const { buildPackage } = await importTypeScript(
      folder,
      "integrations/npm/build_package.ts",
    );
    await buildPackage(OUTPUT);
  } finally {
    // Windows cannot remove a native module that is loaded.
    await fs.promises.rm(folder, { recursive: true }).catch(() => {});
  }
}

/**
 * For a global install from git, npm links its temporary clone in as the package,
 * then removes the clone and reports success.
 */
function isDoomedLink() {
  const { _PACOTE_NO_PREPARE_: fromGit, npm_config_global_prefix: prefix } =
    process.env;
  return Boolean(fromGit && prefix) && ["lib", "."].some((lib) => {
    const installed = join(prefix, lib, "node_modules", "dualmeans");
    return fs.existsSync(installed) &&
      fs.realpathSync(installed) === fs.realpathSync(ROOT);
  });
}

if (isDoomedLink()) {
  console.error(
    "npm would leave a broken link for this global install from git. " +
      "Run it again with --install-links.",
  );
  process.exit(1);
}

const files = SOURCES.flatMap(filesIn);
const hash = createHash("sha256")
  .update(JSON.stringify([files, files.map(read)])).digest("hex");
// An install from git prepares twice.
const isBuilt = fs.existsSync(OUTPUT) && fs.existsSync(STAMP) &&
  fs.readFileSync(STAMP, "utf8") === hash;
if (!isBuilt) {
  for (const old of [STAMP, OUTPUT]) {
    fs.rmSync(old, { recursive: true, force: true });
  }
  await build(files);
  fs.writeFileSync(STAMP, hash);
}
