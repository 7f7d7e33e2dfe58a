// What the options that reduce colours do.
import { choosePalette } from "../../../codecs/palette/mod.ts";
import { type Frame, shareFrame } from "../../../core/frame.ts";
import { Clip, type Frames } from "../../../engine/frames.ts";
import { readFrames } from "../../../engine/map.ts";
import { planOfFrame } from "../../../engine/plan.ts";
import { changeAlpha } from "../../../operators/tone/alpha.ts";
import { convertColourSpace, greyscale, inColour } from "../../../operators/tone/colour_space.ts";
import { distinctColours } from "../../../operators/tone/count_colours.ts";
import { orderedDither } from "../../../operators/tone/ordered_dither.ts";
import { applyPalette, cycleColours, monochrome, reduceColours } from "../../../operators/tone/palette.ts";
import { threshold } from "../../../operators/tone/threshold.ts";
import { TYPES } from "./choices.ts";
import type { Call } from "./option.ts";
import type { Settings } from "../settings.ts";
import { plainWord, readChoice, readInteger } from "../parse/values.ts";
import { channelsOf } from "./geometry_sampling.ts";
import { checkInks } from "./tone_channels.ts";
import { readSpace } from "./tone_spaces.ts";

/** The most images that a common palette is chosen from; they are spread over the list. */
const SAMPLED_IMAGES = 32;

function dithers({ dither }: Settings): boolean {
  return dither !== "none";
}

export function chooseSpace({ plus, argument, settings, set }: Call): void {
  set({ defines: { ...settings.defines, "quantize:colorspace": plus ? "srgb" : readSpace(argument) } });
}

export function reduce({ argument, images, settings }: Call): Promise<void> {
  const colours = readInteger(argument, 1), grey = settings.defines["quantize:colorspace"]?.endsWith("luma");
  return images.map((frames) =>
    reduceColours(grey ? greyscale(frames) : frames, { colours, dither: dithers(settings) })
  );
}

export function blackAndWhite({ images, settings }: Call): Promise<void> {
  return images.map((frames) => monochrome(frames, { dither: dithers(settings) }));
}

async function commonPalette({ images, run }: Call): Promise<Frame> {
  const all = await images.all(), count = Math.min(SAMPLED_IMAGES, all.length);
  const sampled = all.pick(
    Array.from({ length: count }, (_, i) => Math.round(i * (all.length - 1) / (count - 1 || 1))),
  );
  const { channels, colours } = choosePalette(await Array.fromAsync(readFrames(run, sampled)), 256);
  return { width: colours.length / channels, height: 1, channels, type: "u8", data: colours, meta: {} };
}

export async function usePalette(call: Call): Promise<void> {
  const picture = call.plus ? await commonPalette(call) : await call.command.readFrame(call.argument);
  const palette = shareFrame(distinctColours(picture));
  await call.images.map((frames) => applyPalette(frames, { palette, dither: dithers(call.settings) }));
}

export function cycle({ argument, images }: Call): Promise<void> {
  const amount = readInteger(argument);
  return images.map((frames) => cycleColours(frames, { amount }));
}

export function ditherInOrder({ argument, images, settings }: Call): Promise<void> {
  const [name, ...counts] = argument.split(/\s*,\s*/), letters = channelsOf(settings);
  const spelt = name.replace(/^(?=[2348]x)/, "o").replace(/^1x1$/, "threshold").replace(/^2x1$|^o2x1$/, "checks");
  const pattern = readChoice(spelt, ["threshold", "checks", "o2x2", "o3x3", "o4x4", "o8x8"]);
  const levels = counts.length > 0 ? counts.map((count) => readInteger(count, 2)) : [2];
  const dither = (frames: Frames, channels: string, index: number): Frames =>
    orderedDither(frames, { pattern, channels, levels: levels[index] ?? levels[0] });
  return images.map((frames) => (levels.length > 1 ? [...letters] : [letters]).reduce(dither, frames));
}

export function listColours({ images }: Call): Promise<void> {
  return images.each(async ({ pixels }) => new Clip([planOfFrame(distinctColours(await pixels()))]));
}

export async function convertType(call: Call): Promise<void> {
  const type = call.plus ? "optimize" : plainWord(readChoice(call.argument, TYPES)), dither = dithers(call.settings);
  if (type.startsWith("colorseparation")) checkInks(call);
  if (type === "optimize") return;
  await call.images.map((given) => {
    if (type === "bilevel") return monochrome(given, { dither });
    const frames = changeAlpha(given, { method: /(alpha|matte)$/.test(type) ? "on" : "off" });
    if (type.startsWith("grayscale")) return greyscale(frames);
    if (type.startsWith("truecolor")) return inColour(frames);
    if (type.startsWith("colorseparation")) return convertColourSpace(frames, { space: "cmyk" });
    const cut = type.includes("bilevel") ? threshold(frames, { level: 0.5, channels: "a" }) : frames;
    return reduceColours(cut, { colours: 256, dither });
  });
}
