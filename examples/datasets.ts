// Copies sample data from npm's vega-datasets into the current folder:
//
//   deno run -A --no-lock examples/datasets.ts penguins.json zipcodes.csv

// Importing the package makes Deno fetch it.
import "npm:vega-datasets@3.3.1";

const data = new URL(
  "../data/",
  import.meta.resolve("npm:vega-datasets@3.3.1"),
);
const offered = Array.from(Deno.readDirSync(data), ({ name }) => name).sort();
if (Deno.args.length === 0 || !Deno.args.every((it) => offered.includes(it))) {
  console.error(`Name one or more of these files: ${offered.join(", ")}.`);
  Deno.exit(2);
}
for (const name of Deno.args) Deno.copyFileSync(new URL(name, data), name);
