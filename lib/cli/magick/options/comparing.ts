// From the settings to the library's comparison, for `compare` and `-compare`.
import { UsageError } from "../../../core/errors.ts";
import type { Frame } from "../../../core/frame.ts";
import { Clip } from "../../../engine/frames.ts";
import { readFrames } from "../../../engine/map.ts";
import { compare, type CompareOptions, type Comparison, type Metric } from "../../../operators/comparing/compare.ts";
import { markDifferences } from "../../../operators/comparing/mark.ts";
import { composingOf } from "../parse/compose_names.ts";
import { numberText } from "../describe/numbers.ts";
import type { Call } from "./option.ts";
import { channelsOf } from "./geometry_sampling.ts";
import type { Settings } from "../settings.ts";

/** The first two images of a list. */
export async function pairOf({ images, run }: Pick<Call, "images" | "run">): Promise<[Frame, Frame]> {
  const { items } = await images.all();
  if (items.length < 2) throw new UsageError(`expected two images to compare, got ${items.length}`);
  const [one, other] = await Array.fromAsync(readFrames(run, new Clip(items.slice(0, 2))));
  return [one, other];
}

/** As in ImageMagick, alpha weighs the colours but is not itself compared, unless `-channel` names it. */
function optionsOf(settings: Settings): CompareOptions {
  return { fuzz: settings.fuzz, channels: settings.channel ? channelsOf(settings) : "rgb" };
}

/** The `-metric` of two images, or another. */
export function measure(
  [one, other]: [Frame, Frame],
  settings: Settings,
  metric = settings.metric ?? "ae",
): Comparison {
  const aliases: Readonly<Record<string, Metric>> = { fuzz: "rmse", mepp: "mae" };
  const comparison = compare(one, other, { ...optionsOf(settings), metric: aliases[metric] ?? metric as Metric });
  if (metric !== "ncc") return comparison;
  // ImageMagick takes the root mean square of the channels' correlations, not their mean.
  const values = Object.values(comparison.channels);
  return { ...comparison, value: Math.hypot(...values) / Math.sqrt(values.length) };
}

/** The picture of their differences, which has the measure as its property `distortion`. */
export function differencePicture([one, other]: [Frame, Frame], settings: Settings, distortion: number): Frame {
  const { highlightColour: highlight, lowlightColour: lowlight } = settings, { compose } = composingOf(settings);
  const picture = markDifferences(one, other, { ...optionsOf(settings), highlight, lowlight, compose });
  const properties = { ...one.meta.properties, distortion: numberText(distortion, settings.precision) };
  return { ...picture, meta: { ...picture.meta, properties } };
}

/** `-compare`. */
export async function compareFirstTwo(call: Call): Promise<void> {
  const pair = await pairOf(call);
  call.images.replace([differencePicture(pair, call.settings, measure(pair, call.settings).value)]);
}
