// The program behind the Python package, and private to it. Standard input has
// a JSON request after its length, then the data. It needs no permission.

import { DualmeansError } from "../../../src/base/errors.ts";
import { Status } from "../../../src/cli/status.ts";
import { writeAll } from "../../../src/io/write_all.ts";
import { ByteReader } from "../../../src/formats/bytes/byte_reader.ts";
import { COMMANDS } from "./commands.ts";
import { readRequest } from "./input.ts";

const status = new Status();
try {
  const input = new ByteReader(async (into) =>
    await Deno.stdin.read(into) ?? 0
  );
  const request = await readRequest(input);
  const command = COMMANDS[Deno.args[0]];
  for await (const bytes of command({ ...request, input, warn: status.warn })) {
    await writeAll(Deno.stdout, bytes);
  }
} catch (error) {
  if (!(error instanceof DualmeansError)) throw error;
  status.note(`error: ${error.message} [${error.code}]`);
  Deno.exit(1);
}
