#!/usr/bin/env -S deno run --allow-read --allow-write --allow-run --allow-env
/**
 * The command line: `marey TOOL ARGUMENTS…`.
 *
 * @module
 */
import { main } from "./lib/cli/main.ts";

// In the bundle, workers start from this file too, and plug-ins import it, which a top-level await would block.
if (import.meta.main && !("WorkerGlobalScope" in globalThis)) main(Deno.args).then(Deno.exit);
