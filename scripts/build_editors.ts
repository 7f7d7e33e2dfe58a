/**
 * Copies the editor plug-ins' files into a module, since marey can read no file beside its source when it runs from
 * a URL or a bundle. With `--check` it only fails if that module is out of date.
 */
import { fileURLToPath } from "node:url";
import { expandGlob } from "../lib/host/glob.ts";

const FOLDER = fileURLToPath(new URL("../plugins/editors/", import.meta.url)), BUILT = `${FOLDER}built.ts`;

const entries = ["*/*.py", "*/*.desktop"].flatMap((pattern) => expandGlob(FOLDER + pattern)).map((path) => {
  const name = path.slice(FOLDER.length).replaceAll("\\", "/"), text = Deno.readTextFileSync(path);
  return `  ${JSON.stringify(name)}: ${JSON.stringify(text.replaceAll("\r\n", "\n"))},\n`;
});
const code = "// deno-fmt-ignore-file\n// Made by `deno task editors` from the files beside it.\n" +
  `export const EDITOR_FILES: Readonly<Record<string, string>> = {\n${entries.join("")}};\n`;

if (!Deno.args.includes("--check")) Deno.writeTextFileSync(BUILT, code);
else if (Deno.readTextFileSync(BUILT).replaceAll("\r\n", "\n") !== code) {
  console.error("plugins/editors/built.ts is out of date; run deno task editors");
  Deno.exit(1);
}
