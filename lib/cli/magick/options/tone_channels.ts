// What the options that convert, take apart and put together channels do.
import { UsageError } from "../../../core/errors.ts";
import { type Frame, shareFrame } from "../../../core/frame.ts";
import { Clip } from "../../../engine/frames.ts";
import { readFrames } from "../../../engine/map.ts";
import { widen } from "../../../operators/lists/depth.ts";
import { type AlphaOptions, changeAlpha } from "../../../operators/tone/alpha.ts";
import {
  type ColourSpace,
  convertColourSpace,
  greyscale,
  type GreyscaleOptions,
} from "../../../operators/tone/colour_space.ts";
import { combineChannels, extractChannel, type ExtractChannelOptions } from "../../../operators/tone/planes.ts";
import type { Call } from "../option.ts";
import { plainWord, readChoice } from "../values.ts";
import { channelsOf, interpolationOf, outsideOf } from "./geometry_sampling.ts";
import { laterUses, seedFor } from "./operator_arguments.ts";
import { ALPHA_METHODS, GREYS } from "./tone.ts";
import { readSpace } from "./tone_spaces.ts";

/** A frame has no room for four inks, so they are worked out only when `-separate` asks for them. */
export function checkInks(call: Call): void {
  const next = laterUses(call).find(({ option }) => option.tones || /^(separate|negate)$/.test(option.name))?.option
    .name;
  if (next === undefined) call.run.warn("marey writes no CMYK; the picture stays in sRGB");
  else if (next !== "separate" && next !== "colorspace") {
    throw new UsageError(`marey cannot apply -${next} to CMYK; use -separate first, or -colorspace CMY`);
  }
}

export async function convertSpace(call: Call): Promise<void> {
  const space = call.plus ? "srgb" : readSpace(call.argument);
  if (space === "cmyk") checkInks(call);
  await call.images.map((frames) => {
    if (/lum(a|inance)$/.test(space)) return greyscale(frames, { method: space as GreyscaleOptions["method"] });
    return convertColourSpace(/^(srgb|cmyk?)$/.test(space) ? frames : widen(frames), { space: space as ColourSpace });
  });
}

export function makeGrey({ argument, images }: Call): Promise<void> {
  const method = plainWord(readChoice(argument, GREYS)).replace("mean", "average") as GreyscaleOptions["method"];
  return images.map((frames) => greyscale(frames, { method }));
}

export function separate({ images, settings }: Call): Promise<void> {
  return images.each(({ clip, header }) => {
    const black = header.meta.colourSpace === "cmyk" && (settings.channel?.black ?? true) ? "k" : "";
    const letters = channelsOf(settings).replace(/a?$/, (alpha) => black + alpha);
    if (letters === "") throw new UsageError("the image has none of the channels that -channel names");
    return new Clip([...letters].map((channel) => extractChannel(clip, { channel } as ExtractChannelOptions).items[0]));
  });
}

async function pixelsOf({ run }: Call, clip: Clip): Promise<Frame[]> {
  return await Array.fromAsync(readFrames(run, clip));
}

export async function combine(call: Call): Promise<void> {
  const planes = await pixelsOf(call, await call.images.all());
  call.images.replace([combineChannels(planes, channelsOf(call.settings))]);
}

const ALPHA_SYNONYMS: Readonly<Record<string, string>> = {
  activate: "on",
  set: "on",
  deactivate: "off",
  reset: "opaque",
  flatten: "remove",
};

export function alpha({ name, plus, argument, images, settings: { background } }: Call): Promise<void> {
  const word = name === "matte" ? (plus ? "off" : "on") : plainWord(readChoice(argument, ALPHA_METHODS));
  const method = (ALPHA_SYNONYMS[word] ?? word) as AlphaOptions["method"];
  return images.map((frames) => changeAlpha(frames, { method, background }));
}

export async function computeExpression(call: Call): Promise<void> {
  const { images, settings, run } = call, { fx } = await import("../../../operators/tone/fx/evaluate.ts");
  const all = await images.all(), others = (await pixelsOf(call, new Clip(all.items.slice(1)))).map(shareFrame);
  const options = {
    expression: await call.text(call.argument),
    others,
    channels: channelsOf(settings),
    outside: outsideOf(settings),
    nearest: interpolationOf(settings) === "nearest",
    seed: seedFor(call),
    nesting: run.limits.nesting,
  };
  images.replace(all.pick([0]));
  await images.map((frames) => fx(frames, options));
}
