/** Writes the types of `chrono`'s built-in options from their declarations. */
import type { Parameter } from "../lib/core/parameters.ts";
import { STAGE_PARAMETERS } from "../lib/pipeline/chrono/recipe.ts";
import { loadCatalogue } from "../lib/pipeline/plugins.ts";

/** The file that is written. */
export const OPTION_TYPES: URL = new URL("../lib/pipeline/chrono/built.ts", import.meta.url);

function typesOf({ type, choices }: Parameter): string[] {
  if (type === "choice") return choices!.map((choice) => JSON.stringify(choice));
  return [type === "number" || type === "integer" ? "number" : type === "boolean" ? "boolean" : "unknown"];
}

/** What that file should hold. */
export async function optionTypes(): Promise<string> {
  const modes = (await loadCatalogue()).filter(({ kind }) => kind === "mode");
  const declared = [STAGE_PARAMETERS, ...modes.map(({ parameters = {} }) => parameters)].flatMap(Object.entries);
  const members = [...Map.groupBy(declared, ([name]) => name)].sort(([a], [b]) => a < b ? -1 : 1).map(([name, all]) => {
    const types = new Set(all.flatMap(([, parameter]) => typesOf(parameter)));
    const type = types.has("unknown") ? "unknown" : [...types].join(" | ");
    return `  /** ${all[0][1].help.replaceAll("*/", "*\\/")}. */\n  readonly ${name}?: ${type};\n`;
  });
  return "// deno-fmt-ignore-file\n// Made from the declarations by `deno task types`.\n\n" +
    `/** The options of the stages and the built-in modes, as values. */\nexport interface DeclaredOptions {\n${
      members.join("")
    }}\n`;
}

if (import.meta.main) Deno.writeTextFileSync(OPTION_TYPES, await optionTypes());
