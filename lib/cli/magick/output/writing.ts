// From a list of images and the name of an output to files.
import { concatBytes } from "../../../core/bytes.ts";
import type { ByteSink } from "../../../core/codec.ts";
import type { Frames } from "../../../engine/frames.ts";
import { toClip } from "../../../engine/spool.ts";
import { holdsSequences } from "../../../engine/write.ts";
import { statIfThere } from "../../../host/files.ts";
import { numberedName } from "../../../host/numbering.ts";
import { checkDestination, type Destination, destinationOf } from "../../../pipeline/save/destination.ts";
import { stageTo, writeInto, writeTo } from "../../../pipeline/save/write.ts";
import { narrow, setDepth } from "../../../operators/lists/depth.ts";
import { relabel } from "../../../operators/lists/relabel.ts";
import { guardOf } from "../../../pipeline/guard/guard.ts";
import type { Command } from "../options/option.ts";
import { usesIn } from "../parse/parts.ts";
import { editedInputs, generationFor, isSpecial, prepare, resolve } from "./destinations.ts";
import { concatenate, peek } from "../image_list.ts";
import { toldBy } from "./in_place.ts";
import { sceneCounter } from "./scenes.ts";

/** Whether an output, or any `-write` of the command, holds layers. */
async function writesLayers(command: Command, output: string): Promise<boolean> {
  const written = usesIn(command.script.parts).flatMap(({ option, args }) => option.name === "write" ? args : []);
  const names = [output, ...written].filter((name) => !isSpecial(name) && !name.includes("%["));
  const destinations = await Promise.all(names.map((name) => destinationOf(...resolve(command, name))));
  return destinations.some(({ codec }) => codec.encodeLayers);
}

/** Fails now if an output could not be written later, and tells the guard of it. One that `edits` may name an input. */
export async function checkOutput(command: Command, name: string, edits = true): Promise<void> {
  if (command.has("chrono") && await writesLayers(command, name)) command.layers ??= new WeakMap();
  if (/^(txt|histogram):|\.txt$/i.test(name)) command.needsFineTones = true;
  if (isSpecial(name) || name.includes("%[")) return;
  guardOf(command.run).writes(await checkDestination(...resolve(command, name)), { edits });
}

/** The formats that are given linear light as it is. For the others it is converted to sRGB, as in ImageMagick. */
const HOLDS_LINEAR = /^(a?png\d*|pam|pfm|tiff|bmp\d?|miff|fits)$/;

/** Images as a file takes them: in RGB, and with the bits that they are said to have. */
async function finished(command: Command, given: Frames, { codec }: Destination): Promise<Frames> {
  const frames = ["colorspace", "set", "type", "combine", "profile"].some((name) => command.has(name))
    ? (await import("../../../operators/tone/colour_space.ts")).displayable(given, {
      linear: HOLDS_LINEAR.test(codec.name),
      inks: /^(tiff|jpeg)$/.test(codec.name),
    })
    : given;
  const { depth, defines, background } = command.settings, rounded = setDepth(frames, { depth });
  if (codec.name === "gif" && background) {
    const { parseColour } = await import("../../../operators/colour/parse.ts");
    return relabel(rounded, { background: parseColour(background) });
  }
  const isOpen = depth === undefined && defines["png:bit-depth"] === undefined;
  return command.hasMadeImages && codec.name === "png" && isOpen ? narrow(rounded) : rounded;
}

/** Writes images into a sink, in the format that a name tells, and returns that format's name. */
export async function streamAs(command: Command, given: Frames, name: string, sink: ByteSink): Promise<string> {
  const { frames, to } = await prepare(command, given, name);
  await writeInto(command.run, await finished(command, frames, to), sink, to);
  return to.codec.name;
}

/** The same into memory. */
export async function encodeAs(
  command: Command,
  frames: Frames,
  name: string,
): Promise<{ bytes: Uint8Array; format: string }> {
  const pieces: Uint8Array[] = [];
  const format = await streamAs(command, frames, name, { write: (bytes) => void pieces.push(bytes.slice()) });
  return { bytes: concatBytes(pieces), format };
}

/** The first image in each of the sizes of `icon:auto-resize`. */
async function iconSizes(command: Command, frames: Frames, sizes: string): Promise<Frames> {
  const first = (await toClip(command.run, frames)).pick([0]), sides = sizes || "256,192,128,96,64,48,40,32,24,16";
  const square = (side: string): Promise<Frames> => command.applyTo(first, ["-resize", `${side}x${side}!`]);
  return concatenate(await Promise.all(sides.split(",").map(square)));
}

/** How a name is read. */
export interface Naming {
  /** The number of the first file, in place of the first image's own. */
  readonly firstNumber?: number;
  /** Whether a `%d` in it is no more than that. Given only for a name that is derived from an image's own. */
  readonly literal?: boolean;
}

/** Writes images under one name, numbered where its format holds only one. */
export async function writeFiles(command: Command, given: Frames, typed: string, naming: Naming = {}): Promise<void> {
  const prepared = await prepare(command, given, typed, !naming.literal), { first } = prepared;
  let to: Destination = { ...prepared.to, edits: true }, { frames } = prepared;
  const sizes = to.codec.name === "ico" ? command.settings.defines["icon:auto-resize"] : undefined;
  if (sizes !== undefined) frames = await iconSizes(command, frames, sizes);
  const isEdit = !to.numbered && guardOf(command.run).check(to.path, true) && !statIfThere(to.path)?.isDirectory;
  const edit = isEdit
    ? await (await import("../../../pipeline/in_place/edit.ts")).planEdit(command.run, to.path, to, toldBy(command, to))
    : undefined;
  if (
    to.path !== "-" && !to.numbered && !(command.settings.adjoin && (edit?.holdsSequences ?? holdsSequences(to.codec)))
  ) {
    const [[, second], all] = await peek(command.run, frames, 2);
    // Nobody has typed these names, so they are no edit in place.
    if (second) to = { ...to, numbered: true, path: numberedName(to.path, "-%d"), edits: false };
    frames = all;
  }
  const numbers: number[] = [], next = sceneCounter(frames, naming.firstNumber ?? command.settings.scene);
  if (command.settings.verbose) await (await import("../describe/describe.ts")).announce(command, frames, typed);
  if (to.numbered) {
    to = { ...to, numbers };
    frames = frames.mapPlans((plan) => (numbers.push(next(plan)), plan));
  }
  frames = await finished(command, frames, to);
  const picture = given.length === 1 && first.steps.length === 0 && first.source.kind === "pixels" &&
    first.source.frame;
  const layers = picture && to.codec.encodeLayers && command.layers?.get(picture);
  const written = layers ? { picture, layers } : frames;
  to = { ...to, generation: generationFor(command, to) };
  const derived = naming.literal !== undefined;
  editedInputs(command, to, derived);
  if (!guardOf(command.run).isRead(to)) {
    return await command.run.timed("write", () => writeTo(command.run, written, to));
  }
  // Inputs are decoded late, so none may be replaced before all outputs are whole.
  const { stageEdit, stageNumbered } = await import("../../../pipeline/in_place/staging.ts");
  using staged =
    await (to.numbered
      ? stageNumbered(command.run, frames, to, toldBy(command, to))
      : edit
      ? stageEdit(command.run, edit, written, to)
      : stageTo(command.run, written, to));
  const [replaced] = editedInputs(command, to, derived);
  staged.commit();
  if (replaced !== undefined && !command.inPlace) {
    command.run.options.onWarning?.(`${replaced} was an input, and has been replaced`);
  }
}
