#!/usr/bin/env node
import { system } from "../../../src/base/system.ts";
import { main } from "../../../src/cli/main.ts";

// Exits at once, as standard input may still be open. Every write has been awaited.
system.exit(await main(system.args));
