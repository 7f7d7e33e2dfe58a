// From one colour space to another.
import type { RowReader } from "../core/codec.ts";
import {
  type ColourTags,
  convertedHeader,
  haveSameTags,
  modelOfProfile,
  NAMED_SPACES,
  retagged,
} from "../core/colour_space.ts";
import { colourChannels, createSamples, type Frame, hasAlpha, type Header, type Samples } from "../core/frame.ts";
import { inksOf } from "../core/inks.ts";
import { convertFrame, convertPixels } from "../core/pixel_format.ts";
import { shaperConversion } from "./by_shapers.ts";
import { isSameSpace } from "./identify.ts";
import { loadLittleCms, transformOf } from "./little_cms.ts";
import { separated } from "./press.ts";
import { shaperOf } from "./shaper.ts";
import { profileOf } from "./write_profile.ts";

/** Fills `into` with converted pixels. */
type Conversion = (samples: Samples, into: Samples) => void;

/** Making the tables takes some 10 ms, which a video cannot spend on each frame. */
let latest: { from: ColourTags; to: ColourTags; format: string; conversion?: Conversion } | undefined;

/** The profile under which LittleCMS is given pixels of so many colours. */
function profileFor({ icc, colours = NAMED_SPACES.srgb }: ColourTags, isGrey: boolean): Uint8Array {
  return modelOfProfile(icc) ? icc! : profileOf(colours, isGrey);
}

function byLittleCms(from: Header, to: Header): Conversion | undefined {
  const profiles = [from, to].map(({ meta, channels }) => profileFor(meta, channels < 3)), { type } = from;
  const models = profiles.map(modelOfProfile),
    transform = !models.includes("CMYK") && transformOf(profiles[0], profiles[1], type);
  if (!transform) return undefined;
  const [given, made] = models.map((model) => ({ channels: model === "GRAY" ? 1 : 3, type } as const));
  return (samples, into) => {
    const pixels = samples.length / from.channels;
    const [before, after] = [given, made].map(({ channels }) => createSamples(type, pixels * channels));
    convertPixels(samples, from, before, given);
    transform(before, after);
    convertPixels(after, made, into, to);
    if (!hasAlpha(from)) return;
    for (let i = 1; i <= pixels; i++) into[i * to.channels - 1] = samples[i * from.channels - 1];
  };
}

/** Grey is made of light, which only LittleCMS does here. */
function needsLittleCms(from: Header, to: Header): boolean {
  if (colourChannels(to) < colourChannels(from)) return true;
  return !haveSameTags(from.meta, to.meta) && !(shaperOf(from.meta) && shaperOf(to.meta)?.curve.fromLight);
}

function newConversion(from: Header, to: Header): Conversion | undefined {
  if (needsLittleCms(from, to)) return byLittleCms(from, to);
  const change = isSameSpace(from.meta, to.meta)
    ? undefined
    : shaperConversion(shaperOf(from.meta)!, shaperOf(to.meta)!, to);
  return change && ((samples, into) => (convertPixels(samples, from, into, to), change(into)));
}

/** `undefined` if the numbers stay: the spaces are one, or a profile is unsound. */
function conversionOf(from: Header, to: Header): Conversion | undefined {
  const format = `${from.channels} ${to.channels} ${from.type}`;
  if (latest?.format !== format || !haveSameTags(latest.from, from.meta) || !haveSameTags(latest.to, to.meta)) {
    latest = { from: from.meta, to: to.meta, format, conversion: newConversion(from, to) };
  }
  return latest.conversion;
}

/** Whether a frame's colours are to be those that its inks print. */
function isInked({ meta: { colourSpace, icc, inkProfile } }: Header): boolean {
  return colourSpace === "cmyk" && (inkProfile !== undefined || modelOfProfile(icc) === "CMYK");
}

/** Loads what a conversion needs on this thread, and warns if it cannot be done. */
export async function prepareConversion(
  from: Header,
  tags: ColourTags,
  warn: (message: string) => void,
): Promise<void> {
  const to = convertedHeader(from, tags);
  if (isInked(from)) return await loadLittleCms();
  if (!needsLittleCms(from, to)) return;
  await loadLittleCms();
  if (conversionOf(from, to)) return;
  warn(`${from.meta.name ?? "a frame"}: a colour profile is damaged or does not fit, so the colours are not converted`);
}

/** The sRGB colours that a frame's inks print. */
function printed(frame: Frame): Frame {
  const inks = frame.meta.inkProfile ? separated(frame) : inksOf(convertFrame(frame, { channels: 3, type: "u16" }));
  const { colourSpace: _model, ...meta } = retagged(inks.meta, {}), { type } = inks;
  const transform = transformOf(inks.meta.icc!, profileOf(NAMED_SPACES.srgb), type);
  if (!transform) return { ...frame, meta };
  const data = createSamples(type, frame.width * frame.height * 3);
  transform(inks.data, data);
  return convertFrame({ ...frame, channels: 3, type, data, meta }, { type: frame.type });
}

/** A frame in another space. {@linkcode prepareConversion} comes first, unless both are declared without a profile. */
export function convertColours(given: Frame, tags: ColourTags): Frame {
  const frame = isInked(given) ? printed(given) : given;
  const header = convertedHeader(frame, tags), conversion = conversionOf(frame, header);
  if (!conversion) return { ...convertFrame(frame, header), meta: header.meta };
  const data = createSamples(frame.type, frame.width * frame.height * header.channels);
  conversion(frame.data, data);
  return { ...header, data };
}

/** The same on rows as they come. */
export function convertColourRows(reader: RowReader, tags: ColourTags): RowReader {
  const from = reader.header, header = convertedHeader(from, tags), conversion = conversionOf(from, header);
  return {
    header,
    async read(into: Samples, rows: number): Promise<void> {
      const samples = createSamples(from.type, rows * from.width * from.channels);
      await reader.read(samples, rows);
      if (isInked(from)) into.set(convertColours({ ...from, height: rows, data: samples }, tags).data);
      else if (conversion) conversion(samples, into);
      else convertPixels(samples, from, into, header);
    },
    close: () => reader.close?.(),
  };
}

/** A frame whose space, if that is not sRGB, is stated by a profile. */
export function withProfile(frame: Frame): Frame {
  const { icc, colours } = frame.meta;
  if (icc || !colours) return frame;
  const tags = isSameSpace({ colours }, {}) ? {} : { icc: profileOf(colours, frame.channels < 3) };
  return { ...frame, meta: retagged(frame.meta, tags) };
}
