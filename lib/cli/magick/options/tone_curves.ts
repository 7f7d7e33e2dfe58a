// What the options that put each channel through a curve do.
import type { Frames } from "../../../engine/frames.ts";
import { parseColour } from "../../../operators/colour/parse.ts";
import {
  arithmetic,
  LEVEL_OPERATIONS,
  OPERATIONS,
  sampleFunction,
  type SampleOperation,
} from "../../../operators/tone/arithmetic.ts";
import {
  brightnessContrast,
  gamma,
  level,
  negate,
  posterize,
  sigmoidalContrast,
  solarize,
} from "../../../operators/tone/curves.ts";
import {
  autoGamma,
  autoLevel,
  contrastStretch,
  equalize,
  type StretchOptions,
} from "../../../operators/tone/stretch.ts";
import { threshold } from "../../../operators/tone/threshold.ts";
import { EVALUATIONS, FUNCTIONS } from "./choices.ts";
import type { Call } from "./option.ts";
import type { Settings } from "../settings.ts";
import { plainWord, QUANTUM, readChoice, readInteger, readLevel, readNumbers } from "../parse/values.ts";
import { channelsOf } from "./geometry_sampling.ts";
import { changeByArgument } from "./operator_arguments.ts";

/** Changes each chosen channel with its own value out of red, green, blue and alpha; at once where those are equal. */
function eachChannel<Value>(
  frames: Frames,
  letters: string,
  values: readonly Value[],
  change: (frames: Frames, channels: string, value: Value) => Frames,
): Frames {
  const valueOf = (letter: string): Value => values["rgba".indexOf(letter)];
  const groups = Map.groupBy(letters, (letter) => String(valueOf(letter)));
  return [...groups.values()].reduce((changed, group) => change(changed, group.join(""), valueOf(group[0])), frames);
}

export function levelTones(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const { values: [low = 0, high, gamma = 1], percent, exact } = readNumbers(text, 3),
      scale = percent ? 100 : QUANTUM;
    const black = low / scale, white = high === undefined ? 1 - black : high / scale;
    return level(frames, { black, white, gamma, inverse: call.plus || exact, channels: channelsOf(call.settings) });
  });
}

export function levelColours({ argument, plus, images, settings }: Call): Promise<void> {
  const [first, second = first] = argument.split(/\s*[,-]\s*(?![^(]*\))/);
  const black = parseColour(first || "black"), white = parseColour(second || "white");
  const ranges = black.map((low, channel) => [low, white[channel]]);
  return images.map((frames) =>
    eachChannel(
      frames,
      channelsOf(settings),
      ranges,
      (changed, channels, [black, white]) => level(changed, { black, white, inverse: plus, channels }),
    )
  );
}

export function applyGamma(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    // Only commas part the channels; ImageMagick 6.9 reads no further than a slash.
    const [red = 1, green = red, blue = red] = readNumbers(text.split("/")[0], 3).values;
    if (call.plus) return frames;
    return eachChannel(
      frames,
      channelsOf(call.settings),
      [red, green, blue, red],
      (changed, channels, value) => gamma(changed, { gamma: value, channels }),
    );
  });
}

export function makeNegative({ plus, images, settings }: Call): Promise<void> {
  return images.map((frames) => negate(frames, { greysOnly: plus, channels: channelsOf(settings) }));
}

function stretching(settings: Settings): StretchOptions {
  return { channels: channelsOf(settings), separately: settings.channel?.sync === false };
}

const STRETCHES = {
  "normalize": contrastStretch,
  "equalize": equalize,
  "auto-level": autoLevel,
  "auto-gamma": autoGamma,
};

export function stretch({ name, images, settings }: Call): Promise<void> {
  const options = stretching(settings);
  // ImageMagick's -equalize takes alpha along while the channels are treated as one.
  const channels = name === "equalize" && !options.separately ? "rgba" : options.channels;
  return images.map((frames) => STRETCHES[name as keyof typeof STRETCHES](frames, { ...options, channels }));
}

export function stretchContrast({ argument, images, settings }: Call): Promise<void> {
  const { values: [dark = 0, light = dark], percent } = readNumbers(argument, 2);
  return images.each(({ clip, header }) => {
    const whole = percent ? 100 : header.width * header.height;
    return contrastStretch(clip, { dark: dark / whole, light: light / whole, ...stretching(settings) });
  });
}

export function stretchLinearly({ argument, images }: Call): Promise<void> {
  const { values: [dark = 0, light = dark], percent } = readNumbers(argument, 2);
  return images.each(({ clip, header }) => {
    const pixels = header.width * header.height, whole = percent ? 100 : pixels;
    const share = (count: number): number => Math.max(0, Math.ceil(count * pixels / whole) - 1) / pixels;
    return contrastStretch(clip, { dark: share(dark), light: share(light) });
  });
}

export function brighten(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const [brightness = 0, contrast = 0] = readNumbers(text, 2).values;
    return brightnessContrast(frames, {
      brightness: brightness / 100,
      contrast: contrast / 100,
      channels: channelsOf(call.settings),
    });
  });
}

export function bend(call: Call): Promise<void> {
  return changeByArgument(call, (frames, text) => {
    const { values: [strength = 0, middle], percent } = readNumbers(text, 2);
    const midpoint = middle === undefined ? 0.5 : middle / (percent ? 100 : QUANTUM);
    // ImageMagick bends transparency, not alpha.
    const midpoints = [midpoint, midpoint, midpoint, 1 - midpoint];
    return eachChannel(
      frames,
      channelsOf(call.settings),
      midpoints,
      (changed, channels, midpoint) => sigmoidalContrast(changed, { strength, midpoint, inverse: call.plus, channels }),
    );
  });
}

/** ImageMagick takes a threshold's percentage of 65,536, so that 32,768 is not above 50%. */
function readCut(text: string): number {
  return readLevel(text) * (text.includes("%") ? (QUANTUM + 1) / QUANTUM : 1);
}

export function cut(call: Call): Promise<void> {
  const channels = call.settings.channel?.sync === false ? channelsOf(call.settings) : undefined;
  return changeByArgument(call, (frames, text) => threshold(frames, { level: readCut(text), channels }));
}

export function cutOff(call: Call): Promise<void> {
  const black = call.name === "black-threshold", operation = black ? "thresholdBlack" : "thresholdWhite";
  return changeByArgument(call, (frames, text) => {
    const { values: [red = 0, green = red, blue = red, alpha = red], percent } = readNumbers(text, 4);
    // A sample at the level itself stays.
    const levels = [red, green, blue, alpha].map((value) => value / (percent ? 100 : QUANTUM) + (black ? -1e-9 : 1e-9));
    return eachChannel(
      frames,
      channelsOf(call.settings),
      levels,
      (changed, channels, value) => arithmetic(changed, { operation, value, channels }),
    );
  });
}

export function solarise(call: Call): Promise<void> {
  return changeByArgument(
    call,
    (frames, text) => solarize(frames, { level: readCut(text), channels: channelsOf(call.settings) }),
  );
}

export function posterise({ argument, images }: Call): Promise<void> {
  const levels = readInteger(argument, 1);
  return images.map((frames) => posterize(frames, { levels }));
}

export function clamp({ images, settings }: Call): Promise<void> {
  const channels = channelsOf(settings);
  return images.each(({ clip, header }) => {
    if (header.type !== "f32") return clip;
    return arithmetic(arithmetic(clip, { operation: "max", value: 0, channels }), {
      operation: "min",
      value: 1,
      channels,
    });
  });
}

const SYNONYMS: Readonly<Record<string, string>> = {
  cosine: "cos",
  sine: "sin",
  exponential: "exp",

  rootmeansquare: "rms",
  sum: "add",
};

export async function evaluate(call: Call): Promise<void> {
  const word = plainWord(readChoice(call.args[0], EVALUATIONS)), channels = channelsOf(call.settings);
  if (word.endsWith("noise")) {
    const { addNoiseTo } = await import("./neighbourhood_effects.ts");
    return await addNoiseTo(call, word.replace("noise", ""), readLevel(call.args[1]) * QUANTUM);
  }
  const operation = readChoice(SYNONYMS[word] ?? word, Object.keys(OPERATIONS)) as SampleOperation;
  await changeByArgument({ ...call, argument: call.args[1] }, (frames, text) => {
    const value = readLevel(text) * (Object.hasOwn(LEVEL_OPERATIONS, operation) ? 1 : QUANTUM);
    return arithmetic(frames, { operation, value, channels });
  });
}

export function applyFunction(call: Call): Promise<void> {
  const name = readChoice(call.args[0], FUNCTIONS), channels = channelsOf(call.settings);
  return changeByArgument({ ...call, argument: call.args[1] }, (frames, text) => {
    return sampleFunction(frames, {
      name,
      parameters: readNumbers(text).values.filter((value) => value !== undefined),
      channels,
    });
  });
}
