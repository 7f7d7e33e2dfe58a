/**
 * Bundles the script and the styles of `lib/darkroom/page` into `lib/darkroom/built.ts`.
 * With `--check` it writes nothing, and fails if the built file differs from its source.
 */
import { build, stop } from "npm:esbuild@0.28.2";
import { fileURLToPath } from "node:url";

const DARKROOM = fileURLToPath(new URL("../lib/darkroom/", import.meta.url));

async function bundled(entry: string): Promise<string> {
  const { outputFiles: [output] } = await build({
    absWorkingDir: DARKROOM,
    entryPoints: [entry],
    bundle: true,
    minify: true,
    format: "esm",
    target: ["chrome123", "firefox128", "safari17.5"],
    write: false,
  });
  return JSON.stringify(output.text);
}

const path = `${DARKROOM}built.ts`;
const text = "// Made from page/ by `deno task page`.\n" +
  `export const SCRIPT: string = ${await bundled("page/main.ts")};\n` +
  `export const STYLE: string = ${await bundled("page/styles/page.css")};\n`;
await stop();
if (!Deno.args.includes("--check")) Deno.writeTextFileSync(path, text);
else if (Deno.readTextFileSync(path) !== text) {
  console.error(`${path} does not match its source; run deno task page`);
  Deno.exitCode = 1;
}
