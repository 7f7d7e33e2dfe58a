// What the options that weigh a pixel's neighbours do.
import { blur, type BlurOptions, sharpen, unsharp } from "../../../operators/neighbourhood/blur.ts";
import { convolve, edge, motionBlur, normalised } from "../../../operators/neighbourhood/convolve.ts";
import { gaussianWeights } from "../../../operators/neighbourhood/gaussian.ts";
import type { WeighingOptions } from "../../../operators/neighbourhood/options.ts";
import { MORPHOLOGIES } from "./choices.ts";
import type { Call } from "./option.ts";
import type { Settings } from "../settings.ts";
import { readChoice, readInteger, readLevel, readNumbers } from "../parse/values.ts";
import { channelsOf, outsideOf } from "./geometry_sampling.ts";
import { readKernel, scaledKernel, turnedByHalf } from "./neighbourhood_kernels.ts";
import { changeByArgument } from "./operator_arguments.ts";

/** As in ImageMagick, alpha weighs the colours and is filtered with them, until `-channel` names channels without `Sync`. */
function weighing(settings: Settings): WeighingOptions {
  const weighted = settings.channel?.sync ?? true;
  return { channels: channelsOf(settings) + (weighted ? "a" : ""), weighted, outside: outsideOf(settings) };
}

/** The radius as ImageMagick rounds it for a blur. */
function wholeRadius(radius: number): number {
  return radius < 1 ? Math.ceil(radius) : Math.floor(radius);
}

/** From a radius such as 1.5, ImageMagick makes an even number of weights, which lean a third of a pixel to one side. */
function lineGaussian(radius: number, sigma: number): BlurOptions {
  const count = Math.floor(2 * radius + 1);
  if (radius < 1 || count % 2 === 1 || radius > 1000) return { radius: wholeRadius(radius), sigma };
  const thirds = gaussianWeights(3 * sigma, 3 * count / 2 - 1), weights = Array<number>(count + 1).fill(0);
  thirds.forEach((weight, third) => weights[count - 1 - Math.floor(third / 3)] += weight);
  return { sigma, weights };
}

export function blurImages(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const [radius = 0, sigma = 1] = readNumbers(text, 2).values;
    const gaussian = call.name === "blur"
      ? lineGaussian(radius, sigma)
      : { radius: wholeRadius(radius), sigma, pointSampled: true };
    return blur(frames, {
      ...gaussian,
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
      ...lineGaussian(radius, sigma),
      amount,
      threshold,
      weighted: false,
      channels: channelsOf(settings),
      outside: outsideOf(settings),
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
