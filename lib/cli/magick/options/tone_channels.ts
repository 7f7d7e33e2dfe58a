// What the options that convert, take apart and put together channels do.
import { UsageError } from "../../../core/errors.ts";
import { type Frame, type Header, shareFrame } from "../../../core/frame.ts";
import { Clip } from "../../../engine/frames.ts";
import { readFrames } from "../../../engine/map.ts";
import { widen } from "../../../operators/lists/depth.ts";
import {
  type ColourSpace,
  convertColourSpace,
  greyscale,
  type GreyscaleOptions,
} from "../../../operators/tone/colour_space.ts";
import { combineChannels, extractChannel, type ExtractChannelOptions } from "../../../operators/tone/planes.ts";
import { GREYS } from "./choices.ts";
import type { Call } from "./option.ts";
import type { Settings } from "../settings.ts";
import { plainWord, readChoice } from "../parse/values.ts";
import { backgroundOf, channelsOf, interpolationOf, outsideOf } from "./geometry_sampling.ts";
import { laterUses, seedFor } from "./operator_arguments.ts";
import { readSpace } from "./tone_spaces.ts";

/** A frame has no room for four inks, so they are worked out only when `-separate` or a file asks for them. */
export function checkInks(call: Call): void {
  const next = laterUses(call).find(({ option }) => option.tones || /^(separate|negate)$/.test(option.name))?.option
    .name;
  if (next !== undefined && next !== "separate" && next !== "colorspace") {
    throw new UsageError(`marey cannot apply -${next} to CMYK; use -separate first, or -colorspace CMY`);
  }
}

export async function convertSpace(call: Call): Promise<void> {
  const space = call.plus ? "srgb" : readSpace(call.argument);
  if (space === "cmyk") checkInks(call);
  await call.images.map((frames) => {
    if (space === "lineargray") return convertColourSpace(greyscale(widen(frames)), { space: "rgb" });
    if (space.endsWith("luma")) return greyscale(frames, { method: space as GreyscaleOptions["method"] });
    return convertColourSpace(/^(srgb|cmyk?)$/.test(space) ? frames : widen(frames), { space: space as ColourSpace });
  });
}

export function makeGrey({ argument, images }: Call): Promise<void> {
  const method = plainWord(readChoice(argument, GREYS)).replace("mean", "average") as GreyscaleOptions["method"];
  return images.map((frames) => greyscale(frames, { method }));
}

/** The letters of `-channel`, with black among them for CMYK. */
function planeLetters(settings: Settings, { meta }: Header): string {
  const black = meta.colourSpace === "cmyk" && (settings.channel?.black ?? true) ? "k" : "";
  return channelsOf(settings).replace(/a?$/, (alpha) => black + alpha);
}

export function separate({ images, settings }: Call): Promise<void> {
  return images.each(({ clip, header }) => {
    const letters = planeLetters(settings, header);
    if (letters === "") throw new UsageError("the image has none of the channels that -channel names");
    return new Clip([...letters].map((channel) => extractChannel(clip, { channel } as ExtractChannelOptions).items[0]));
  });
}

async function pixelsOf({ run }: Call, clip: Clip): Promise<Frame[]> {
  return await Array.fromAsync(readFrames(run, clip));
}

export async function combine(call: Call): Promise<void> {
  const planes = await pixelsOf(call, await call.images.all());
  const channels = planeLetters(call.settings, planes[0]);
  call.images.replace([combineChannels(planes, { channels, background: backgroundOf(call.settings) })]);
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
  images.replace(fx(all.pick([0]), options));
}
