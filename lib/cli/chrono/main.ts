import { isDefinition } from "../../core/definition.ts";
import { UsageError } from "../../core/errors.ts";
import { VERSION } from "../../core/version.ts";
import { RUN_PARAMETERS } from "../../engine/run_options.ts";
import { statIfThere } from "../../io/files.ts";
import { checkWritable, writeOutput } from "../../io/output.ts";
import { compose } from "../../library/chrono/compose.ts";
import { OPEN_PARAMETERS, openInputs } from "../../library/open/open.ts";
import { loadCatalogue } from "../../library/plugins.ts";
import { reportOf } from "../../library/report.ts";
import { checkDestination, type Destination, SAVE_PARAMETERS, writeTo } from "../../library/save/save.ts";
import { startRun } from "../../library/start_run.ts";
import { flagValues, parseFlags } from "../flags.ts";
import { print, say, terminalFeedback } from "../terminal.ts";
import { chronoHelp } from "./help.ts";
import { FILE_FLAGS, TOOL_FLAGS } from "./options.ts";
import { pluginsNamed, recipeFlags, recipeOfFlags } from "./recipe_flags.ts";

/** `marey chrono`. */
export async function main(words: readonly string[]): Promise<void> {
  const catalogue = await loadCatalogue(pluginsNamed(words)), plugins = [catalogue];
  const own = { ...FILE_FLAGS, ...OPEN_PARAMETERS, ...SAVE_PARAMETERS, ...RUN_PARAMETERS, ...TOOL_FLAGS };
  const flags = parseFlags(words, { ...recipeFlags(catalogue), ...own }, (word) => statIfThere(word) !== undefined);
  const files = flagValues(flags.given, FILE_FLAGS), tool = flagValues(flags.given, TOOL_FLAGS);
  if (tool.help || tool.version) return print(tool.help ? chronoHelp(catalogue) : `marey ${VERSION}\n`);
  const inputs = [...flags.all("pattern"), ...flags.positional];
  if (inputs.length === 0) throw new UsageError("expected an input: files, a folder, - or --pattern; see --help");
  if (files.output === undefined) throw new UsageError("expected --output FILE");

  using run = startRun(flagValues(flags.given, RUN_PARAMETERS), terminalFeedback());
  // The workers start up while the options and the headers are checked.
  run.teamFor();
  const recipe = await recipeOfFlags(flags, catalogue, run.warn),
    saving = { ...flagValues(flags.given, SAVE_PARAMETERS), plugins };
  if (tool.debug) {
    const understood = { inputs, ...files, ...recipe, ...run.settings };
    say(JSON.stringify(understood, (_, value) => isDefinition(value) ? value.name : value, 2));
  }
  const output = await checkDestination(files.output, saving), sides: Record<string, Destination> = {};
  for (const [side, name] of Object.entries({ blend: files.outputBlend, source: files.outputSource })) {
    if (name === undefined) continue;
    if (recipe.mode.offers?.includes(side)) sides[side] = await checkDestination(name, saving);
    else run.warn(`--output-${side} has no effect in the mode ${recipe.mode.name}`);
  }
  if (files.report !== undefined) checkWritable(files.report);

  const outputs = [output, ...Object.values(sides)].map(({ path }) => path);
  const opening = { ...flagValues(flags.given, OPEN_PARAMETERS), plugins, outputs };
  const frames = await run.timed("open", () => openInputs(run, inputs, opening));
  const { picture, pictures = {} } = await compose(run, frames, recipe, Object.keys(sides));
  await run.timed("write", async () => {
    for (const [side, destination] of Object.entries(sides)) await writeTo(run, pictures[side], destination);
    await writeTo(run, picture, output);
  });
  if (files.report !== undefined) {
    writeOutput(files.report, new TextEncoder().encode(`${JSON.stringify(reportOf(run), null, 2)}\n`));
  }
  if (tool.printPath && output.path !== "-") print(`${Deno.realPathSync(output.path)}\n`);
}
