// What the options that mix or replace colours do.
import { UsageError } from "../../../core/errors.ts";
import { shareFrame } from "../../../core/frame.ts";
import { makeFrame } from "../../../engine/map.ts";
import { colorize, colourMatrix, contrast, modulate, tint } from "../../../operators/tone/recolour.ts";
import { makeTransparent, replaceColour } from "../../../operators/tone/replace.ts";
import { sepia } from "../../../operators/tone/sepia.ts";
import { lookUpColours, lookUpHald } from "../../../operators/tone/tables.ts";
import type { Call } from "./option.ts";
import { readChoice, readLevel, readNumbers } from "../parse/values.ts";
import { channelsOf, interpolationOf } from "./geometry_sampling.ts";
import { readKernel } from "./neighbourhood_kernels.ts";
import { changeByArgument } from "./operator_arguments.ts";

export function changeContrast({ plus, images }: Call): Promise<void> {
  return images.map((frames) => contrast(frames, { inverse: plus }));
}

export function modulateColours(call: Call): Promise<void> {
  const named = call.settings.defines["modulate:colorspace"] ?? "hsl";
  const model = readChoice(named.replace(/^hsv$/i, "hsb"), ["hsl", "hsb", "hwb"]);
  return changeByArgument(call, (frames, text) => {
    const [brightness = 100, saturation = 100, hue = 100] = readNumbers(text, 3).values;
    return modulate(frames, {
      brightness: brightness / 100,
      saturation: saturation / 100,
      hue: (hue - 100) * 1.8,
      model,
    });
  });
}

export function blendWithFill(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const [red = 0, green = red, blue = red, alpha = 0] = readNumbers(text, 4).values;
    const amount = [red, green, blue, alpha].map((percent) => percent / 100);
    return (call.name === "tint" ? tint : colorize)(frames, { colour: call.settings.fill, amount });
  });
}

export function toneSepia(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => sepia(frames, { level: readLevel(text) }));
}

export async function mixChannels({ argument, images, text }: Call): Promise<void> {
  // ImageMagick's fourth row and column are those of CMYK's black.
  const withoutBlack = <Entry>(entries: readonly Entry[]): Entry[] => entries.filter((_, index) => index !== 3);
  const matrix = withoutBlack(readKernel(await text(argument))).map(withoutBlack);
  await images.map((frames) => colourMatrix(frames, { matrix }));
}

export async function lookUp({ name, images, settings, run }: Call): Promise<void> {
  const all = await images.all();
  if (all.length < 2) throw new UsageError(`expected an image and a table, got ${all.length} image`);
  const table = shareFrame(await run.callHere(makeFrame, all.items[1])), first = all.pick([0]);
  const options = { table, channels: channelsOf(settings), nearest: interpolationOf(settings) === "nearest" };
  images.replace(name === "clut" ? lookUpColours(first, options) : lookUpHald(first, { table }));
}

export function repaint(call: Call): Promise<void> {
  const { fill, fuzz } = call.settings, channels = channelsOf(call.settings);
  return changeByArgument(
    call,
    (frames, colour) => replaceColour(frames, { colour, fill, fuzz, inverse: call.plus, channels }),
  );
}

export function cutOut(call: Call): Promise<void> {
  return changeByArgument(
    call,
    (frames, colour) => makeTransparent(frames, { colour, fuzz: call.settings.fuzz, inverse: call.plus }),
  );
}
