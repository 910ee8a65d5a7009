// The direction of imports, as docs/architecture.md draws it. Types count too.
import { deepStrictEqual, ok, strictEqual } from "node:assert";
import { readdirSync } from "node:fs";
import { posix } from "node:path";
import { VERSION } from "../src/base/version.ts";

const ROOT = new URL("../", import.meta.url);

/** From the bottom up. A folder imports only from the rows before its own. */
const LAYERS = [
  ["base"],
  ["compute"],
  ["stages"],
  ["features"],
  ["formats", "verify"],
  ["run", "io"],
  ["report"],
  ["api"],
  ["cli"],
];

/** What a folder must not import, though it lies below. */
const STRANGERS = {
  run: /^src\/(formats|base\/deps)\//,
  formats: /^src\/(stages|compute)\//,
  verify: /^src\/(?!base\/|verify\/)/,
  features: /^src\/base\/deps\//,
  stages: /^src\/base\/deps\//,
};

const read = (file) => Deno.readTextFileSync(new URL(file, ROOT));

const FILES = ["src", "workers"].flatMap((folder) =>
  readdirSync(new URL(folder, ROOT), { recursive: true })
    .map((name) => `${folder}/${name.replaceAll("\\", "/")}`)
).filter((file) => file.endsWith(".ts")).concat("mod.ts", "cli.ts");

function specifiersOf(file) {
  const code = read(file).replace(/\/\*\*.*?\*\//gs, "");
  return [...code.matchAll(/\b(?:from|import)\s*\(?\s*"([^"]+)"/g)]
    .map(([, specifier]) => specifier);
}

// The build of the kernels holds the text of the imports that it generates.
const IMPORTS = FILES.filter((file) => !file.includes("/build/")).flatMap((
  file,
) =>
  specifiersOf(file).filter((specifier) => specifier.startsWith("."))
    .map((specifier) => [file, posix.join(posix.dirname(file), specifier)])
);

function findCircle(edges) {
  const targets = Map.groupBy(edges, ([from]) => from), cleared = new Set();
  const visit = (node, path) => {
    if (path.includes(node)) return [...path.slice(path.indexOf(node)), node];
    if (cleared.has(node)) return null;
    for (const [, next] of targets.get(node) ?? []) {
      const circle = next !== node && visit(next, [...path, node]);
      if (circle) return circle;
    }
    cleared.add(node);
    return null;
  };
  return [...targets.keys()].map((node) => visit(node, [])).find(Boolean);
}

Deno.test("src/ holds the layers, and nothing else", () => {
  const entries = readdirSync(new URL("src", ROOT));
  deepStrictEqual(entries.toSorted(), LAYERS.flat().toSorted());
});

Deno.test("each folder imports only from the layers below it", () => {
  const folderOf = (file) => /^src\/(\w+)/.exec(file)?.[1];
  const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder));
  ok(IMPORTS.length > FILES.length);
  const wrong = IMPORTS.filter(([file, target]) => {
    const [from, to] = [file, target].map(folderOf);
    if (!from || from === to) return false;
    return !to || rowOf(to) >= rowOf(from) || STRANGERS[from]?.test(target);
  });
  deepStrictEqual(wrong, []);
});

Deno.test("no imports run in a circle, among files or among folders", () => {
  deepStrictEqual(findCircle([["a", "b"], ["b", "a"]]), ["a", "b", "a"]);
  const upTo = (depth) => (file) => file.split("/").slice(0, depth).join("/");
  for (const nodeOf of [String, posix.dirname, upTo(2), upTo(3), upTo(4)]) {
    const edges = IMPORTS.map((edge) => edge.map((file) => nodeOf(file)));
    deepStrictEqual(findCircle(edges), undefined);
  }
});

Deno.test("package.json gives the version that the command prints", () => {
  strictEqual(JSON.parse(read("package.json")).version, VERSION);
});

Deno.test("deno.lock pins what a user's run needs, and no more", () => {
  const [lock, devLock] = ["deno.lock", "dev.lock"].map((file) =>
    JSON.parse(read(file))
  );
  const needed = FILES.filter((file) => file.startsWith("src/"))
    .flatMap(specifiersOf)
    .flatMap((specifier) => /^npm:@?[^@]+@[^/]+/.exec(specifier) ?? []);
  // Deno locks what package.json lists too, which must add no package.
  const { dependencies, devDependencies } = JSON.parse(read("package.json"));
  const listed = Object.entries({ ...dependencies, ...devDependencies })
    .map(([name, range]) => `npm:${name}@${range}`);
  deepStrictEqual(
    new Set(Object.keys(lock.specifiers)),
    new Set([...needed, ...listed]),
  );
  for (const range of listed) ok(needed.includes(range.replace("@^", "@")));
  // The tests must run the versions that users get.
  const untested = Object.keys(lock.npm).filter((name) => !devLock.npm[name]);
  deepStrictEqual(untested, []);
});
