import { pythonTest, tempFolder } from "../support/inputs.ts";
import { label } from "../support/labelling.ts";

/** ROUND_TRIP_SEEDS=first,count tries other tables, or more. */
const [FIRST, COUNT] = (Deno.env.get("ROUND_TRIP_SEEDS") ?? "0,8").split(",");

pythonTest(
  "generated types pass through to every format exactly",
  async (_, python) => {
    using folder = tempFolder();
    const script = `${import.meta.dirname}/round_trip.py`;
    python(script, "write", folder.path, FIRST, COUNT);
    for (const { name } of [...Deno.readDirSync(folder.path)]) {
      const path = `${folder.path}/${name}`;
      for (const format of ["arrow", "parquet", "csv", "json"]) {
        await label([path], `${path}.${format}`);
      }
    }
    python(script, "check", folder.path, FIRST, COUNT);
  },
);
