// The options that run a mode, or a plug-in's operator.
import { UsageError } from "../../../core/errors.ts";
import { depthOf, shareFrame } from "../../../core/frame.ts";
import type { Operator } from "../../../core/operator.ts";
import { camelCase } from "../../../core/parameters.ts";
import { didYouMean } from "../../../core/suggest.ts";
import { Clip, toFrames } from "../../../engine/frames.ts";
import { compose } from "../../../pipeline/chrono/compose.ts";
import { readRecipe, type Recipe } from "../../../pipeline/chrono/recipe.ts";
import { evaluateWithin, type SequenceMethod } from "../../../pipeline/evaluate_sequence.ts";
import { isModuleSpecifier, loadPlugin } from "../../../pipeline/plugins.ts";
import { operatorFunction } from "../../../operators/define.ts";
import { recipeOfFlags } from "../../../pipeline/command/recipe_flags.ts";
import { defaultModeOf, VIDEO_PARAMETERS } from "../../../pipeline/video/options.ts";
import { videoFrames } from "../../../pipeline/video/pictures.ts";
import { type Flags, flagValues } from "../../../pipeline/command/flags.ts";
import { guardOf } from "../../../pipeline/guard/guard.ts";
import { peek, withHeaders } from "../image_list.ts";
import { writeImages } from "../output/write_images.ts";
import { SEQUENCE_METHODS } from "./choices.ts";
import type { Call, Command } from "./option.ts";
import { readChoice } from "../parse/values.ts";
import { checkOutput } from "../output/writing.ts";

const SHORTHANDS: Readonly<Record<string, SequenceMethod>> = { average: "mean", maximum: "max", minimum: "min" };

/** `-evaluate-sequence`, and its shorthands. */
export async function evaluate({ name, argument, images, run }: Call): Promise<void> {
  const method = SHORTHANDS[name] ??
    readChoice(argument.replace(/^RootMeanSquare$/i, "rms").replace(/^sum$/i, "add"), SEQUENCE_METHODS);
  const [[first], frames] = await peek(run, images.frames, 1);
  const [{ header }] = await Array.fromAsync(withHeaders(run, new Clip([first])));
  // What follows may stretch the tones, and the mean of many frames has more of them than each.
  const picture = await evaluateWithin(run, frames, method, header!.type === "u8");
  const depth = picture.type === header!.type ? header!.meta.depth : depthOf(header!);
  images.replace([{ ...picture, meta: { ...header!.meta, depth } }]);
}

/** The side pictures that the flags ask for and the mode can make, each with its file. */
async function sideOutputs(command: Command, given: Flags["given"], { mode }: Recipe): Promise<Map<string, string>> {
  const sides = new Map<string, string>();
  for (const [side, name] of Object.entries({ blend: given.outputBlend, source: given.outputSource })) {
    if (name === undefined) continue;
    if (!mode.offers?.includes(side)) command.run.warn(`--output-${side} has no effect in the mode ${mode.name}`);
    else await checkOutput(command, sides.set(side, name).get(side)!, false);
  }
  return sides;
}

/** `-chrono`. */
export async function chrono({ argument, flags, command, images, run, settings }: Call): Promise<void> {
  const seed = settings.seed === undefined ? {} : { seed: String(settings.seed >>> 0) } as Flags["given"];
  const given = { ...seed, mode: argument, ...flags?.given };
  const recipe = await recipeOfFlags(
    { all: () => [], positional: [], ...flags, given },
    command.script.catalogue,
    run.warn,
    guardOf(run),
  );
  const sides = await sideOutputs(command, given, recipe), video = flagValues(given, VIDEO_PARAMETERS);
  if (defaultModeOf(video)) {
    if (sides.size > 0) throw new UsageError(`--output-${[...sides.keys()][0]} cannot go with --trail`);
    return await images.map((frames) => videoFrames(frames, { recipe, settings: video }));
  }
  const wanted = [...sides.keys(), ...command.layers && recipe.mode.offers?.includes("layers") ? ["layers"] : []];
  const { picture: made, pictures = {}, layers } = await compose(run, images.frames, recipe, wanted);
  // The layers are found again by this very frame, and `hold` would replace one that is not shared.
  const picture = layers ? shareFrame(made) : made;
  command.layers?.set(picture, layers);
  command.set({ depth: undefined });
  for (const [side, name] of sides) await writeImages(command, toFrames([pictures[side]]), name);
  command.set({ depth: settings.depth });
  images.replace([picture]);
}

/** Takes `name=key=value,key=value` or `name key=value key=value` apart. A key alone means `true`. */
function readProcess(text: string): { name: string; values: Record<string, string> } {
  const [, name, rest] = /^\s*(.*?\.[cm]?[jt]sx?(?=[=\s]|$)|[^=\s]*)[=\s]*(.*?)\s*$/s.exec(text)!;
  const pairs = (rest ? rest.split(/[,\s]+(?=-{0,2}[a-z][\w-]*(?:=|,|\s|$))/i) : []).map((pair) => {
    const [, key, value = "true"] = /^-{0,2}([^=]*)(?:=(.*))?$/s.exec(pair)!;
    return [camelCase(key), value];
  });
  return { name, values: Object.fromEntries(pairs) };
}

/** `-process`. */
export async function process({ argument, command, images, run }: Call): Promise<void> {
  const { name, values } = readProcess(argument), { catalogue } = command.script, isModule = isModuleSpecifier(name);
  const offered = (isModule ? await loadPlugin(name) : catalogue).filter(({ kind }) => /^(operator|mode)$/.test(kind));
  const names = offered.map((definition) => definition.name);
  if (isModule && offered.length !== 1) {
    throw new UsageError(
      `expected ${name} to export one operator or mode, got ${offered.length}; load it with --plugin and name one`,
    );
  }
  const found = isModule ? offered[0] : offered.findLast((definition) => definition.name === name);
  if (!found) {
    throw new UsageError(
      `there is no operator or mode "${name}"${didYouMean(name, names) || "; load it with --plugin"}`,
    );
  }
  if (found.kind === "operator") {
    return await images.map((frames) => operatorFunction(found as Operator<object>)(frames, values));
  }
  const recipe = await readRecipe({ mode: found }, values, {
    catalogue,
    flags: true,
    warn: run.warn,
    guard: guardOf(run),
  });
  images.replace([(await compose(run, images.frames, recipe)).picture]);
}
