import { deepStrictEqual, ok, strictEqual } from "node:assert";
import * as library from "../../mod.ts";
import { output } from "../support/cli.ts";
import { pathOf } from "../support/processes.ts";
import { expectNone } from "./check_page.ts";
import { brokenLinks } from "./links.ts";
import { PAGES } from "./pages.ts";

/** The names that the one page with this file name lacks, as code. */
function unmentioned(names, file) {
  const pages = PAGES.filter(({ path }) => path.endsWith(`/${file}`));
  strictEqual(pages.length, 1, `There must be one ${file} under docs/`);
  const code = pages[0].tokens.flatMap((it) => it.children ?? it)
    .filter(({ type }) => type === "code_inline" || type === "fence");
  const words = new Set(
    code.flatMap(({ content }) => content.match(/[\w-]+/g)),
  );
  return [...new Set(names)].filter((name) => !words.has(name));
}

Deno.test("every relative link and anchor of the manual resolves", () => {
  expectNone(
    PAGES.flatMap((page) =>
      brokenLinks(page).map((it) => `${page.path}: ${it}`)
    ),
  );
});

Deno.test("cli.md mentions every command and flag of --help", async () => {
  const help = await output(["--help"]);
  const commands = help.match(/(?<=^ {2})[a-z]+(?= \[options\])/gm);
  const helps = await Promise.all(commands.map((it) => output([it, "--help"])));
  const flags = [help, ...helps].join("\n")
    .match(/(?<=^ {2}(?:-\w, )?)--?[a-z][\w-]*/gim);
  ok(["-k", "-h", "--help", "--model"].every((flag) => flags.includes(flag)));
  deepStrictEqual(unmentioned([...commands, ...flags], "cli.md"), []);
});

Deno.test("api.md mentions every export of mod.ts, types included", () => {
  const lists = Deno.readTextFileSync(pathOf("mod.ts"))
    .match(/(?<=^export (?:type )?\{)[^}]*/gm);
  const names = lists.join().match(/\w+(?=\s*(?:,|$))/g);
  ok([...Object.keys(library), "Model"].every((name) => names.includes(name)));
  deepStrictEqual(unmentioned(names, "api.md"), []);
});
