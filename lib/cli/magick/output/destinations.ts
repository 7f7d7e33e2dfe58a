// From the name of an output, and the settings, to the library's terms.
import { InputError } from "../../../core/errors.ts";
import type { Frames } from "../../../engine/frames.ts";
import type { FramePlan } from "../../../engine/plan.ts";
import { statIfThere } from "../../../host/files.ts";
import {
  codecForWriting,
  codecNamed,
  codecsWith,
  formatSuffix,
  isWritable,
  splitPrefix,
} from "../../../pipeline/formats.ts";
import { metaOfPlan } from "../../../pipeline/labels.ts";
import {
  type Destination,
  destinationOf,
  pathOfFrame,
  SAVE_PARAMETERS,
  type SaveOptions,
} from "../../../pipeline/save/destination.ts";
import { flagValues } from "../../../pipeline/command/flags.ts";
import { guardOf, replacement } from "../../../pipeline/guard/guard.ts";
import { identityOf, liesAmong } from "../../../pipeline/guard/identity.ts";
import { generationOf } from "../../../pipeline/guard/mark.ts";
import { peek } from "../image_list.ts";
import type { Command } from "../options/option.ts";

const SPECIAL = /^(null|info|txt|histogram|mpr|inline):(.*)$|^(?:\w+:)?\|/is;

/** What steers the writing of a file, from the settings and the double-dash options. */
export function saveOptions({ settings, script }: Command): SaveOptions {
  const { quality, fps, strip, colourSpace } = flagValues(script.given, SAVE_PARAMETERS);
  return {
    ...settings.writing,
    quality: settings.writing.quality ?? (script.given.quality === undefined ? undefined : quality),
    fps,
    strip,
    colourSpace,
    depth: settings.depth,
    dither: settings.dither && settings.dither !== "none",
    defines: settings.defines,
    firstNumber: settings.scene,
    plugins: script.catalogue.length > 0 ? [script.catalogue] : [],
  };
}

/** Whether a name stands for something else than a picture file. */
export function isSpecial(name: string): boolean {
  return (SPECIAL.test(name) && !statIfThere(name)) || (/^[^:]*\.txt$/i.test(name));
}

/** The name and options in the library's terms. A name that tells no format keeps that of the image. */
export function resolve(command: Command, typed: string, formatOfImage = "png"): [name: string, options: SaveOptions] {
  const name = typed.replace(/^(\w+:)?fd:1$/, "$1-").replace(/^(\w{2,}):$/, "$1:-");
  const codecs = codecsWith(command.script.catalogue), { format, path } = splitPrefix(codecs, name);
  const prefix = !format && !formatSuffix(path) && !statIfThere(name) ? /^(\w{2,}):/.exec(name)?.[1] : undefined;
  if (prefix) codecForWriting(codecs, typed, prefix);
  // Made images and those of some other programs have a format that cannot be written.
  const writable = codecNamed(codecs.filter(isWritable), formatOfImage) !== undefined;
  if (!writable || (path === "-" && formatOfImage === "pnm")) formatOfImage = path === "-" ? "pam" : "png";
  return [name, { ...saveOptions(command), format: format || formatSuffix(path) ? undefined : formatOfImage }];
}

/** As in ImageMagick, a JPEG keeps the quality and sampling that it had, so that editing it does not swell the file. */
function withUsualQuality(to: Destination, first: FramePlan): Destination {
  const { storage } = metaOfPlan(first),
    { quality = storage?.quality ?? 92, sampling = storage?.sampling } = to.settings;
  return { ...to, settings: { ...to.settings, quality, sampling } };
}

/** The first image of a list, the whole of it again, and where a name has it written. */
export async function prepare(
  command: Command,
  given: Frames,
  typed: string,
  numbered = true,
): Promise<{ first: FramePlan; frames: Frames; to: Destination }> {
  const [[first], frames] = await peek(command.run, given, 1);
  if (!first) throw new InputError(`there is no image to write to ${typed}`);
  const [name, options] = resolve(command, typed, metaOfPlan(first).format);
  const to = await destinationOf(name, { ...options, numbered });
  return { first, frames, to: to.codec.name === "jpeg" && !command.has("chrono") ? withUsualQuality(to, first) : to };
}

/**
 * The generation to mark an output with. It is marked if it is a chronophotograph, or if it lies among the files of a
 * pattern, where the same command would find it the next time.
 */
export function generationFor(command: Command, to: Destination): number | undefined {
  const guard = guardOf(command.run);
  if (command.has("chrono")) return guard.generation;
  if (guard.found.size === 0 || command.inPlace || guard.isRead(to)) return undefined;
  return liesAmong(to.path, guard.found) ? guard.generation : undefined;
}

/**
 * The inputs that a destination edits in place, as far as its numbers are known. It throws for one that it may not edit,
 * and for an original that only a pattern has named, unless the output's name is `derived` from the image's own.
 */
export function editedInputs({ run }: Command, to: Destination, derived: boolean): string[] {
  const paths = to.numbers?.map((_, position) => pathOfFrame(to, position)) ?? [to.path];
  const edited = paths.filter((path) => guardOf(run).check(path, to.edits));
  const found = new Set(derived || edited.length === 0 ? [] : guardOf(run).found.values().map(identityOf));
  const unnamed = edited.find((path) => found.has(identityOf(path)) && generationOf(path) === 0);
  if (unnamed !== undefined) throw replacement(unnamed, unnamed);
  return edited;
}
