// What the options that weigh a pixel's neighbours do.
import { blur, sharpen, unsharp } from "../../../operators/neighbourhood/blur.ts";
import { convolve, edge, motionBlur, normalised } from "../../../operators/neighbourhood/convolve.ts";
import type { WeighingOptions } from "../../../operators/neighbourhood/options.ts";
import type { Call } from "../option.ts";
import type { Settings } from "../settings.ts";
import { readChoice, readInteger, readLevel, readNumbers } from "../values.ts";
import { channelsOf, outsideOf } from "./geometry_sampling.ts";
import { MORPHOLOGIES } from "./neighbourhood.ts";
import { readKernel, scaledKernel, turnedByHalf } from "./neighbourhood_kernels.ts";
import { changeByArgument } from "./operator_arguments.ts";

/** As in ImageMagick, alpha weighs the colours and is filtered with them, until `-channel` names channels without `Sync`. */
function weighing(settings: Settings): WeighingOptions {
  const weighted = settings.channel?.sync ?? true;
  return { channels: channelsOf(settings) + (weighted ? "a" : ""), weighted, outside: outsideOf(settings) };
}

export function blurImages(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const [radius = 0, sigma = 1] = readNumbers(text, 2).values, pointSampled = call.name !== "blur";
    return blur(frames, {
      radius: Math.floor(radius),
      sigma: Math.abs(sigma),
      pointSampled,
      ...weighing(call.settings),
    });
  });
}

export function smear(call: Call): Promise<void> {
  const { settings } = call;
  return changeByArgument(call, (frames, text) => {
    const [radius = 0, sigma = 1, degrees = 0] = readNumbers(text, 3).values;
    return motionBlur(frames, { radius, sigma, degrees, channels: channelsOf(settings), outside: outsideOf(settings) });
  });
}

export function sharpenImages(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const [radius = 0, sigma = 1] = readNumbers(text, 2).values;
    return sharpen(frames, { radius, sigma, ...weighing(call.settings) });
  });
}

export function maskUnsharply(call: Call): Promise<void> {
  const { settings } = call;
  return changeByArgument(call, (frames, text) => {
    const [radius = 0, sigma = 1, amount = 1, threshold = 0.05] = readNumbers(text, 4).values;
    return unsharp(frames, {
      radius: Math.floor(radius),
      sigma,
      amount,
      threshold,
      ...weighing(settings),
      channels: channelsOf(settings),
    });
  });
}

export function findEdges(call: Call): Promise<void> {
  return changeByArgument(
    call,
    (frames, text) => edge(frames, { radius: readNumbers(text, 2).values[0], outside: outsideOf(call.settings) }),
  );
}

function biasOf({ bias, defines }: Settings): number {
  return defines["convolve:bias"] === undefined ? bias : readLevel(defines["convolve:bias"]);
}

export async function convolveImages({ argument, images, settings, text }: Call): Promise<void> {
  const kernel = scaledKernel(normalised(readKernel(await text(argument))), settings.defines["convolve:scale"]);
  await images.map((frames) => convolve(frames, { kernel, bias: biasOf(settings), outside: outsideOf(settings) }));
}

export async function morph({ args, images, settings, text }: Call): Promise<void> {
  const [name, count = "1"] = args[0].split(":"), method = readChoice(name, MORPHOLOGIES);
  const iterations = readInteger(count, 1, 10000), shape = readKernel(await text(args[1]));
  if (method === "convolve" || method === "correlate") {
    const scaled = scaledKernel(shape, settings.defines["convolve:scale"]),
      kernel = method === "convolve" ? turnedByHalf(scaled) : scaled;
    for (let done = 0; done < iterations; done++) {
      await images.map((frames) => convolve(frames, { kernel, bias: biasOf(settings), ...weighing(settings) }));
    }
    return;
  }
  const { morphology } = await import("../../../operators/neighbourhood/morphology.ts");
  await images.map((frames) =>
    morphology(frames, {
      method,
      kernel: shape,
      iterations,
      channels: channelsOf(settings),
      outside: outsideOf(settings),
    })
  );
}
