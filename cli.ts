#!/usr/bin/env -S deno run --allow-read --allow-write --allow-run --allow-env
/**
 * The command line: `marey TOOL ARGUMENTS…`.
 *
 * @module
 */
import { main } from "./lib/cli/main.ts";

// In a bundle the workers start from this file too.
if (import.meta.main && !("WorkerGlobalScope" in globalThis)) Deno.exit(await main(Deno.args));
