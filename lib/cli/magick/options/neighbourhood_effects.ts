// What the options for noise, relief and ripples do.
import { despeckle, enhance } from "../../../operators/neighbourhood/denoise.ts";
import { localThreshold } from "../../../operators/neighbourhood/local_threshold.ts";
import type { NeighbourOptions } from "../../../operators/neighbourhood/options.ts";
import { oilPaint } from "../../../operators/neighbourhood/paint.ts";
import { charcoal, emboss, shade } from "../../../operators/neighbourhood/relief.ts";
import { implode, type RippleSampling, spread, swirl, wave } from "../../../operators/neighbourhood/ripple.ts";
import { rotationalBlur } from "../../../operators/neighbourhood/rotational_blur.ts";
import { shadow } from "../../../operators/neighbourhood/shadow.ts";
import { localStatistic, type StatisticOptions } from "../../../operators/neighbourhood/statistic.ts";
import { addNoise } from "../../../operators/tone/noise.ts";
import { NOISES, STATISTICS } from "./choices.ts";
import type { Call } from "./option.ts";
import type { Settings } from "../settings.ts";
import { QUANTUM, readChoice, readNumbers } from "../parse/values.ts";
import { backgroundOf, channelsOf, interpolationOf, outsideOf } from "./geometry_sampling.ts";
import { changeByArgument, changeEach, seedFor } from "./operator_arguments.ts";

function neighbours(settings: Settings): NeighbourOptions {
  return { channels: channelsOf(settings), outside: outsideOf(settings) };
}

function sampling(settings: Settings): RippleSampling {
  return { filter: interpolationOf(settings), outside: outsideOf(settings) };
}

/** The first number of an argument. */
function firstNumber(text: string): number {
  return readNumbers(text, 2).values[0] ?? 0;
}

function applyStatistic(call: Call, statistic: StatisticOptions["statistic"]): Promise<void> {
  return changeByArgument({ ...call, argument: call.args.at(-1)! }, (frames, text) => {
    const [across = 0, down = 0] = readNumbers(text, 2).values, side = (given: number): number => given < 1 ? 5 : given;
    const width = side(across), height = call.name === "statistic" ? side(down) : width;
    return localStatistic(frames, { statistic, width, height, ...neighbours(call.settings) });
  });
}

export function takeStatistic(call: Call): Promise<void> {
  const name = call.name === "median"
    ? "median"
    : readChoice(call.argument.replace(/^rootmeansquare$/i, "rms"), STATISTICS);
  return applyStatistic(call, name === "standardDeviation" ? "deviation" : name);
}

/** Adds noise, which differs from image to image. */
export function addNoiseTo(call: Call, name: string, amount: number): Promise<void> {
  const kind = readChoice(name, NOISES), channels = channelsOf(call.settings);
  return call.images.each(({ clip, index }) => addNoise(clip, { kind, amount, channels, seed: seedFor(call, index) }));
}

export function noise(call: Call): Promise<void> {
  return call.plus ? addNoiseTo(call, call.argument, call.settings.attenuate) : applyStatistic(call, "nonpeak");
}

export function cutLocally(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const { values: [width = 1, height = 1, offset = 0], percent } = readNumbers(text, 3);
    return localThreshold(frames, {
      width,
      height,
      offset: Math.trunc(percent ? offset * QUANTUM / 100 : offset) / QUANTUM,
      outside: outsideOf(call.settings),
    });
  });
}

export function removeSpeckles({ images }: Call): Promise<void> {
  return images.map((frames) => despeckle(frames));
}

export function smoothAlike({ images, settings }: Call): Promise<void> {
  return images.map((frames) => enhance(frames, { outside: outsideOf(settings) }));
}

export function smearRound(call: Call): Promise<void> {
  return changeByArgument(
    call,
    (frames, text) => rotationalBlur(frames, { degrees: firstNumber(text), ...neighbours(call.settings) }),
  );
}

export function drawRelief(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const [radius = 0, sigma = 1] = readNumbers(text, 2).values;
    return (call.name === "emboss" ? emboss : charcoal)(frames, { radius, sigma, outside: outsideOf(call.settings) });
  });
}

export function light(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const [azimuth = 0, elevation = 1] = readNumbers(text, 2).values;
    return shade(frames, { azimuth, elevation, coloured: call.plus, outside: outsideOf(call.settings) });
  });
}

export function castShadow(call: Call): Promise<void> {
  return changeEach(call, (frames, text, header) => {
    const [percent = 0, sigma = 1, x = 4, y = 4] = readNumbers(text, 4).values;
    return shadow(frames, { colour: backgroundOf(call.settings, header), opacity: percent / 100, sigma, x, y });
  });
}

export function paint(call: Call): Promise<void> {
  return changeByArgument(
    call,
    (frames, text) => oilPaint(frames, { radius: firstNumber(text), outside: outsideOf(call.settings) }),
  );
}

export function scatter(call: Call): Promise<void> {
  const options = { radius: firstNumber(call.argument), ...sampling(call.settings) };
  return call.images.each(({ clip, index }) => spread(clip, { ...options, seed: seedFor(call, index) }));
}

export function twist(call: Call): Promise<void> {
  return changeByArgument(
    call,
    (frames, text) => swirl(frames, { degrees: firstNumber(text), ...sampling(call.settings) }),
  );
}

export function pullIn(call: Call): Promise<void> {
  return changeByArgument(
    call,
    (frames, text) => implode(frames, { amount: firstNumber(text), ...sampling(call.settings) }),
  );
}

export function ripple(call: Call): Promise<void> {
  const filter = interpolationOf(call.settings);
  return changeEach(call, (frames, text, header) => {
    const [amplitude = 0, length = 1] = readNumbers(text, 2).values;
    return wave(frames, { amplitude, length, background: backgroundOf(call.settings, header), filter });
  });
}
