// A fresh folder that looks like a clone, and a terminal to run examples in.

import { cpSync } from "node:fs";
import { join } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { isInstalled, pathOf, ROOT } from "../support/processes.ts";

/** Only ends an example that hangs. */
const PATIENCE_MS = 240_000;
const LIBRARY = new URL("mod.ts", ROOT).href;
const LIBRARY_IMPORT =
  /(?<=\b(?:from |import\())"(?:dualmeans|(?:\.\.?\/)+mod\.ts)"/g;

/** The command prints tables only to a terminal, which util-linux's `script` provides. */
export const HAS_TERMINAL = isInstalled("script");

const quoted = (text) => `'${text.replaceAll("'", `'\\''`)}'`;

const COMMANDS = {
  dualmeans: 'exec deno run -A cli.ts "$@"',
  // A link to cli.ts would have Deno compile every module anew for each folder.
  deno: `for word; do
  shift
  case $word in cli.ts | ./cli.ts) word=${quoted(pathOf("cli.ts"))} ;; esac
  set -- "$@" "$word"
done
exec ${quoted(Deno.execPath())} --quiet "$@"`,
};

/** What stays on the screen, once a progress bar has been erased. */
function screenOf(bytes) {
  const lines = new TextDecoder().decode(bytes).split(/\r*\n/);
  return stripVTControlCharacters(
    lines.map((line) => line.split("\r\x1b[K").at(-1)).join("\n"),
  );
}

export class Workspace {
  #root = Deno.makeTempDirSync({ prefix: "dualmeans-docs-" });
  #folder = join(this.#root, "clone");

  constructor() {
    // Copies, so that no example can change the checkout.
    for (const name of ["fixtures", "examples"]) {
      cpSync(pathOf(name), join(this.#folder, name), { recursive: true });
    }
    cpSync(pathOf("dev.lock"), join(this.#folder, "deno.lock"));
    const { tasks } = JSON.parse(Deno.readTextFileSync(pathOf("deno.json")));
    const demo = tasks.demo.replace("cli.ts", quoted(pathOf("cli.ts")));
    const config = { tasks: { demo }, imports: { dualmeans: LIBRARY } };
    this.#write("clone/deno.json", JSON.stringify(config));
    this.#write("clone/mod.ts", `export * from "${LIBRARY}";`);
    Deno.mkdirSync(join(this.#root, "bin"));
    for (const [name, body] of Object.entries(COMMANDS)) {
      this.#write(`bin/${name}`, `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    }
  }

  async run({ language, code }) {
    let command = "bash -e ../example.sh";
    if (language === "sh") this.#write("example.sh", code);
    else {
      const script = code.replace(LIBRARY_IMPORT, `"${LIBRARY}"`);
      this.#write(`clone/.example.${language}`, script);
      command = `deno run -A .example.${language}`;
    }
    const { success, stdout } = await new Deno.Command("script", {
      args: ["-qec", `stty cols 100 rows 24; ${command}`, "/dev/null"],
      cwd: this.#folder,
      env: {
        PATH: `${join(this.#root, "bin")}:${Deno.env.get("PATH")}`,
        DENO_INSTALL_ROOT: this.#root,
        SHELL: "/bin/sh",
        NO_COLOR: "1",
        DENO_NO_UPDATE_CHECK: "1",
      },
      stdin: "null",
      signal: AbortSignal.timeout(PATIENCE_MS),
    }).output();
    return { success, printed: screenOf(stdout) };
  }

  [Symbol.dispose]() {
    Deno.removeSync(this.#root, { recursive: true });
  }

  #write(name, text, options?) {
    Deno.writeTextFileSync(join(this.#root, name), text, options);
  }
}
