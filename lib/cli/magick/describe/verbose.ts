// What `identify -verbose` prints, under ImageMagick's headings, which scripts look for.
import { colourChannels, depthOf, type Frame, hasAlpha } from "../../../core/frame.ts";
import { VERSION } from "../../../core/version.ts";
import { codecNamed, codecsWith } from "../../../pipeline/formats.ts";
import { countColours } from "../../../operators/tone/count_colours.ts";
import { bitsNeeded, hasFewColours, levelCounts } from "./census.ts";
import { headerFact, originOf, propertiesOf, type Subject } from "./facts.ts";
import { numberText } from "./numbers.ts";
import { channelFigures, type Figures, histogramText, overallFigures, signatureOf, typeOf } from "./pixel_facts.ts";

/** A heading with its value, or with the entries under it. One with no value is left out. */
type Entry = readonly [heading: string, value: string | number | undefined | false | readonly Entry[]];

/** With more colours than this, they are not listed. */
const MOST_LISTED = 1024;

const MEDIA_TYPES = /^(jpeg|png|gif|tiff|bmp|webp|avif|heic|fits)$/;

function outline(entries: readonly Entry[], indent: string): string {
  return entries.map(([heading, value]) => {
    if (typeof value === "object") {
      return value.length > 0 ? `${indent}${heading}:\n${outline(value, `${indent}  `)}` : "";
    }
    return value === undefined || value === false ? "" : `${indent}${heading}: ${value}\n`;
  }).join("");
}

function channelNames(frame: Frame): string[] {
  return [...colourChannels(frame) === 1 ? ["Gray"] : ["Red", "Green", "Blue"], ...hasAlpha(frame) ? ["Alpha"] : []];
}

function statistics(frame: Frame, digits: number): Entry[] {
  const white = 2 ** Math.min(16, depthOf(frame)) - 1, text = (value: number): string => numberText(value, digits);
  const level = (value: number, gap = " "): string => `${text(value * white)}${gap}(${text(value)})`;
  const block = (figures: Figures): Entry[] => [
    ["min", level(figures.min, "  ")],
    ["max", level(figures.max)],
    ["mean", level(figures.mean)],
    ["standard deviation", level(figures.deviation)],
    ...(["kurtosis", "skewness", "entropy"] as const).map((name): Entry => [name, text(figures[name])]),
  ];
  const names = channelNames(frame), figures = channelFigures(frame);
  const bits = (channel: number): number => bitsNeeded(levelCounts(frame, channel));
  return [
    ["Channel depth", names.map((name, channel) => [name.toLowerCase(), `${bits(channel)}-bit`])],
    ["Channel statistics", [
      ["Pixels", frame.width * frame.height],
      ...names.map((name, channel): Entry => [name, block(figures[channel])]),
    ]],
    ["Image statistics", frame.channels > 2 && [["Overall", block(overallFigures(figures, frame))]]],
  ];
}

function colours(frame: Frame, digits: number): Entry[] {
  if (!hasFewColours(frame, MOST_LISTED)) return [];
  const lines = histogramText(frame, digits).trim().split(/\n\s*/);
  return [["Colors", countColours(frame)], ["Histogram", lines.map((line) => line.split(": ") as [string, string])]];
}

/** All that is known of an image. */
export async function verboseOf(subject: Subject): Promise<string> {
  const frame = await subject.image.pixels(), { meta } = subject.image.header, { precision } = subject.settings;
  const fact = (name: string): string => headerFact(name, subject)!, { format = "" } = meta;
  const summary = codecNamed(codecsWith(), format)?.summary,
    { scene } = originOf(meta),
    count = subject.list.length ?? 1;
  const properties = await propertiesOf(subject.image.header, true);
  const profiles = (["exif", "icc", "iptc", "xmp"] as const).filter((name) => meta[name]);
  return outline([["Image", [
    ["Filename", fact("input")],
    ["Format", summary ? `${fact("magick")} (${summary})` : fact("magick")],
    ["Mime type", MEDIA_TYPES.test(format) && `image/${format}`],
    ["Class", fact("class").split(" ")[0]],
    ["Geometry", `${fact("dimensions")}+0+0`],
    ["Resolution", meta.resolution && `${fact("density.x")}x${fact("density.y")}`],
    ["Print size", meta.resolution && `${fact("printsize.x")}x${fact("printsize.y")}`],
    ["Units", fact("units")],
    ["Colorspace", fact("colorspace")],
    ["Type", typeOf(frame)],
    ["Depth", `${fact("depth")}-bit`],
    ...statistics(frame, precision),
    ...colours(frame, precision),
    ["Gamma", fact("gamma")],
    ["Interlace", fact("interlace")],
    ["Page geometry", fact("geometry")],
    ["Origin geometry", fact("offset") !== "+0+0" && fact("offset")],
    ["Dispose", fact("dispose")],
    ["Delay", Boolean(meta.delay) && `${fact("delay")}x100`],
    ["Iterations", meta.loop ?? 0],
    ["Scene", count > 1 ? `${scene ?? 0} of ${count}` : Boolean(scene) && scene],
    ["Compression", fact("compression")],
    ["Quality", meta.storage?.quality],
    ["Orientation", fact("orientation")],
    ["Profiles", profiles.map((name) => [`Profile-${name}`, `${meta[name]!.length} bytes`])],
    ["Properties", [...properties, ["signature", signatureOf(frame)]]],
    ["Filesize", fact("size")],
    ["Number pixels", frame.width * frame.height],
    ["Version", `marey ${VERSION}`],
  ]]], "");
}
