import type { Definition } from "../../core/definition.ts";
import { kebabCase } from "../../core/parameters.ts";
import { RECIPE_PARAMETERS, STAGE_PARAMETERS } from "../../pipeline/chrono/recipe.ts";
import { OPEN_PARAMETERS } from "../../pipeline/open/open.ts";
import { SAVE_PARAMETERS } from "../../pipeline/save/save.ts";
import { explanation, helpFlags, helpList } from "../help.ts";
import { FILE_FLAGS, PLUGIN_FLAGS, RUN_FLAGS, TOOL_FLAGS, VIDEO_FLAGS } from "../../pipeline/command/options.ts";

/** The definitions of one kind, each with the parameters that `--set` fills if `settable`. */
export function helpDefinitions(
  heading: string,
  catalogue: readonly Definition[],
  kind: string,
  settable = true,
): string {
  const rows = catalogue.filter((definition) => definition.kind === kind).flatMap((
    { name, summary = "", parameters = {} },
  ) => [
    [name, summary] as const,
    ...Object.entries(settable ? parameters : {}).map((
      [key, declared],
    ) => [`  --set ${kebabCase(key)}=${declared.syntax || "true|false"}`, explanation(declared)] as const),
  ]);
  return helpList(heading, rows);
}

/** The text of `marey chrono --help`. */
export function chronoHelp(catalogue: readonly Definition[]): string {
  const modes = catalogue.filter((definition) => definition.kind === "mode");
  return [
    "Turns a sequence of frames into one picture.\n\n",
    "Usage: marey chrono INPUT… -o FILE [OPTIONS]\n",
    "       marey JOB.chrono|PROJECT.marey [OPTIONS]\n\n",
    "An input is a file, a folder, a quoted pattern, - for frames on stdin, or demo:\n",
    helpFlags("Files", { ...FILE_FLAGS, ...OPEN_PARAMETERS, ...SAVE_PARAMETERS }),
    helpFlags("In every mode", { ...RECIPE_PARAMETERS, ...STAGE_PARAMETERS, ...PLUGIN_FLAGS }),
    helpDefinitions("Modes", catalogue, "mode", false),
    ...modes.map(({ name, parameters = {} }) => helpFlags(`With --mode ${name}`, parameters)),
    helpDefinitions("Selectors for --outlier", catalogue, "outlier"),
    helpDefinitions("Selectors for --background", catalogue, "background"),
    helpDefinitions("Effects for --effect", catalogue, "effect"),
    helpFlags("Trail videos", VIDEO_FLAGS),
    helpFlags("Running", { ...RUN_FLAGS, ...TOOL_FLAGS }),
  ].join("");
}
