// Which colour type and depth a frame is written with.
import type { WriteSettings } from "../../core/codec.ts";
import { UsageError } from "../../core/errors.ts";
import { type Channels, colourChannels, type Frame, hasAlpha, SAMPLE_RANGE, type Samples } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { nearestDepth, samplesOfDepth } from "../common/samples.ts";
import { indexExactly } from "../palette/exact.ts";
import type { IndexedPicture } from "../palette/palette.ts";
import { COLOUR_TYPES, type Layout } from "./layout.ts";

/** Samples as they are stored, but one to an array element. */
export interface StoredPicture {
  readonly layout: Layout;
  readonly samples: Samples;
}

const DIRECT_TYPES = [0, 4, 2, 6];

/** The defines that each value of `png:format` stands for. */
const FORMATS: Readonly<Record<string, Readonly<Record<string, string>>>> = Object.fromEntries(
  [[8, 3, 8], [24, 2, 8], [32, 6, 8], [48, 2, 16], [64, 6, 16]].map((
    [bits, type, depth],
  ) => [`png${bits}`, { "png:color-type": `${type}`, "png:bit-depth": `${depth}` }]),
);

/** A whole number among a format's own settings. */
export function definedNumber(
  { defines }: WriteSettings,
  name: string,
  allowed: readonly number[],
): number | undefined {
  const text = defines?.[name] ?? FORMATS[defines?.["png:format"]?.toLowerCase() ?? ""]?.[name];
  if (text === undefined || allowed.includes(Number(text))) return text === undefined ? undefined : Number(text);
  throw new UsageError(`expected one of ${allowed.join(", ")} for ${name}, got "${text}"`);
}

/** The frame with its own channels, at the nearest depth that they allow. */
export function storeDirectly(frame: Frame, wanted: number, interlaced = false): StoredPicture {
  const colourType = DIRECT_TYPES[frame.channels - 1], depth = nearestDepth(wanted, COLOUR_TYPES[colourType].depths);
  const layout = { width: frame.width, height: frame.height, depth, colourType, interlaced };
  return { layout, samples: samplesOfDepth(frame, depth) };
}

function storeIndexed(frame: Frame, indexed: IndexedPicture, interlaced: boolean, bits?: number): StoredPicture {
  const { channels, colours } = indexed.palette, count = colours.length / channels;
  const depth = bits ?? nearestDepth(Math.log2(count), COLOUR_TYPES[3].depths);
  const palette = channels === 3 ? colours : colours.filter((_, i) => i % 4 < 3);
  const alphas = channels === 4 ? colours.filter((_, i) => i % 4 === 3) : undefined;
  const transparency = alphas?.subarray(0, Math.max(1, alphas.findLastIndex((alpha) => alpha < 255) + 1));
  const layout = { width: frame.width, height: frame.height, depth, colourType: 3, interlaced, palette, transparency };
  return { layout, samples: indexed.indices };
}

function allMultiples(samples: Samples, of: number): boolean {
  for (let i = 0; i < samples.length; i++) if (samples[i] % of !== 0) return false;
  return true;
}

/** The frame without what says nothing: alpha that is opaque, colour that is grey, 16 bits that hold 8. */
function withoutRedundancy(frame: Frame): Frame {
  const { data, channels } = frame, opaque = SAMPLE_RANGE[frame.type];
  let grey = true, solid = true;
  for (let i = 0; grey && channels > 2 && i < data.length; i += channels) {
    grey = data[i] === data[i + 1] && data[i] === data[i + 2];
  }
  for (let i = channels - 1; solid && hasAlpha(frame) && i < data.length; i += channels) solid = data[i] === opaque;
  const type = frame.type === "u16" && allMultiples(data, 257) ? "u8" : frame.type;
  return convertFrame(frame, { channels: (grey ? 1 : 3) + (solid ? 0 : 1) as Channels, type });
}

/** The ways of storing a frame that are worth trying, the likeliest to be smallest first. */
export async function storagesOf(given: Frame, settings: WriteSettings): Promise<StoredPicture[]> {
  const colourType = definedNumber(settings, "png:color-type", [0, 2, 3, 4, 6]),
    interlaced = settings.interlace ?? false;
  const bits = definedNumber(settings, "png:bit-depth", COLOUR_TYPES[colourType ?? 0].depths);
  let depth = bits ?? settings.depth ?? (given.type === "u8" ? 8 : 16);
  let frame = convertFrame(given, { type: depth > 8 ? "u16" : depth === 8 ? "u8" : given.type });
  if (colourType === 3) {
    frame = convertFrame(withoutRedundancy(frame), { type: "u8" });
    frame = convertFrame(frame, { channels: hasAlpha(frame) ? 4 : 3 });
    const { indexColours } = await import("../palette/mod.ts");
    return [storeIndexed(frame, indexColours(frame, 2 ** (bits ?? 8), settings.dither), interlaced, bits)];
  }
  if (colourType !== undefined) frame = convertFrame(frame, { channels: COLOUR_TYPES[colourType].channels });
  if (colourType !== undefined || bits) return [storeDirectly(frame, depth, interlaced)];
  if (settings.defines?.["png:reduce"] === "true") {
    // A colour profile is not allowed on a grey picture.
    const reduced = withoutRedundancy(frame),
      keepsColour = (frame.meta.icc || frame.meta.colours) && colourChannels(reduced) < colourChannels(frame);
    if (!keepsColour) frame = reduced;
    if (frame.type === "u8") depth = Math.min(8, depth);
  }
  if (frame.type === "u8" && frame.channels === 1 && depth === 8) {
    depth = [1, 2, 4].find((fewer) => allMultiples(frame.data, 255 / (2 ** fewer - 1))) ?? 8;
  }
  const direct = storeDirectly(frame, depth, interlaced);
  const indexed = frame.type === "u8" && frame.channels > 2 && indexExactly(frame, 256);
  return indexed ? [storeIndexed(frame, indexed, interlaced), direct] : [direct];
}
