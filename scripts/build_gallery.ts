/** `deno task gallery [NAME…]` draws the pictures of docs/gallery.md, by running the commands that stand beside them. */
import { fileURLToPath } from "node:url";
import { runProgram } from "../lib/host/process.ts";
import { splitWords } from "../lib/pipeline/command/option_file.ts";

const ROOT = fileURLToPath(new URL("../", import.meta.url)), WIDTH = 480, QUALITY = 80;

function marey(...args: string[]): Promise<Uint8Array> {
  return runProgram(Deno.execPath(), ["run", "--quiet", "--allow-all", "cli.ts", ...args]);
}

Deno.chdir(ROOT);
const rows = Deno.readTextFileSync("docs/gallery.md").matchAll(/\((pictures\/gallery\/(\w+)\.jpg)\) *\| `(.+)`/g);
const scratch = Deno.makeTempDirSync();
try {
  for (const [, path, name, options] of rows) {
    if (Deno.args.length > 0 && !Deno.args.includes(name)) continue;
    await marey("chrono", "demo:", ...splitWords(options.replaceAll("\\|", "|")), "-o", `${scratch}/${name}.ppm`);
    await marey(`${scratch}/${name}*.ppm`, "-resize", `${WIDTH}x`, "-quality", `${QUALITY}`, `docs/${path}`);
    console.log(path);
  }
} finally {
  Deno.removeSync(scratch, { recursive: true });
}
