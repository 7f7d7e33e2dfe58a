#!/usr/bin/env -S deno run --allow-read --allow-write --allow-run --allow-env
/**
 * The command line: `marey TOOL ARGUMENTS…`.
 *
 * @module
 */
import { main } from "./lib/cli/main.ts";
import { system } from "./lib/host/system.ts";
import { isInWorker } from "./lib/host/threads.ts";

// In the bundle, workers start from this file too, and plug-ins import it, which a top-level await would block.
if (import.meta.main && !isInWorker()) main(system.args).then(system.exit);
