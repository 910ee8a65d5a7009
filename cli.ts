/**
 * The dualmeans command line. Run it with `--help` for its commands.
 *
 * @module
 */

import { main } from "./src/cli/main.ts";
import "./workers/embed.ts";

// Exits at once, since a read of standard input cannot be cancelled.
if (import.meta.main) Deno.exit(await main(Deno.args));
