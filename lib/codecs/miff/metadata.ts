// Between a frame's metadata and the pairs and profiles of a MIFF header.
import { concatBytes, hasSignature, latin1Bytes } from "../../core/bytes.ts";
import type { Header } from "../../core/frame.ts";
import type { Metadata, Orientation, Resolution } from "../../core/metadata.ts";
import { metadataOfIptc } from "../annotations/iptc.ts";
import { xmpForWriting } from "../annotations/xmp.ts";
import { metadataOfExif } from "../exif/read.ts";
import { exifForWriting } from "../exif/write.ts";
import type { Pairs } from "./header.ts";

/** Profiles by their names. */
export type Profiles = ReadonlyMap<string, Uint8Array>;

/** ImageMagick's names for the EXIF orientations, from 1. */
export const ORIENTATIONS: readonly string[] =
  "TopLeft TopRight BottomRight BottomLeft LeftTop RightTop RightBottom LeftBottom".split(" ");

const UNITS = { inch: "PixelsPerInch", centimetre: "PixelsPerCentimeter", none: "Undefined" } as const;
const DISPOSALS = ["none", "background", "previous"] as const;
const EXIF_MARK = "Exif\0\0", TICKS = 100;

/** The keys that the format gives a meaning, and those that ImageMagick derives from the file that it read. */
const RESERVED = new RegExp(
  "^(id|version|class|colou?rs|matte|alpha-trait|opaque|columns|rows|depth|type|colorspace|compression|quality|units|" +
    "resolution|page|scene|iterations|delay|ticks-per-second|dispose|gravity|intensity|pixel-intensity|endian|gamma|" +
    "rendering-intent|\\w+-primary|white-point|\\w+-color|orientation|montage|tile-offset|profile(-.*)?|channel-mask|" +
    "number-(meta-)?channels|signature|(date|exif|icc|jpeg|png|tiff|quantum):.*)$",
  "i",
);

function numbersIn(text = ""): number[] {
  return Array.from(text.matchAll(/[-+]?\d+(\.\d+)?/g), ([number]) => Number(number));
}

function resolutionOf(fields: ReadonlyMap<string, string>): Resolution | undefined {
  const [x, y = x] = numbersIn(fields.get("resolution"));
  const unit = (["inch", "centimetre"] as const).find((unit) => UNITS[unit] === fields.get("units")) ?? "none";
  return x > 0 && y > 0 ? { x, y, unit } : undefined;
}

function pageOf(text = "", size: { width: number; height: number }): Metadata["page"] {
  const [width, height, x = 0, y = 0] = numbersIn(/^[-+]/.test(text) ? `0x0${text}` : text);
  const page = { x, y, width: width || size.width, height: height || size.height };
  return x || y || page.width !== size.width || page.height !== size.height ? page : undefined;
}

/** What a header and its profiles say besides how the pixels are stored. */
export function metadataOf(pairs: Pairs, profiles: Profiles, size: { width: number; height: number }): Metadata {
  const fields = new Map(pairs), [delay] = numbersIn(fields.get("delay")), [loop] = numbersIn(fields.get("iterations"));
  const icc = profiles.get("icc") ?? profiles.get("icm"), marked = profiles.get("exif");
  const exif = marked && hasSignature(marked, EXIF_MARK) ? marked.subarray(EXIF_MARK.length) : marked;
  const orientation = ORIENTATIONS.indexOf(fields.get("orientation") ?? "") + 1 as Orientation | 0;
  const dispose = DISPOSALS.find((name) => name === fields.get("dispose")?.toLowerCase());
  const resolution = resolutionOf(fields), page = pageOf(fields.get("page"), size);
  const texts = pairs.filter(([key]) => !RESERVED.test(key));
  return {
    ...exif && metadataOfExif(exif),
    ...icc && { icc },
    ...profiles.has("xmp") && { xmp: profiles.get("xmp") },
    ...metadataOfIptc(profiles.get("iptc") ?? profiles.get("8bim")),
    ...orientation > 0 && { orientation: orientation as Orientation },
    ...resolution && { resolution },
    ...page && { page },
    ...delay >= 0 && { delay: delay / (numbersIn(fields.get("ticks-per-second"))[0] || TICKS) },
    ...loop >= 0 && { loop },
    ...dispose && { dispose },
    ...texts.length > 0 && { properties: Object.fromEntries(texts) },
  };
}

/** The profiles that carry a frame's metadata. */
export function profilesOf(header: Header): Profiles {
  const profiles = new Map<string, Uint8Array>(), exif = header.meta.exif && exifForWriting(header);
  if (exif) profiles.set("exif", concatBytes([latin1Bytes(EXIF_MARK), exif]));
  if (header.meta.icc) profiles.set("icc", header.meta.icc);
  if (header.meta.iptc) profiles.set("iptc", header.meta.iptc);
  if (header.meta.xmp) profiles.set("xmp", xmpForWriting(header.meta)!);
  return profiles;
}

/** The pairs that carry the rest of it. */
export function pairsOf({ orientation, resolution, page, delay, loop, dispose, properties = {} }: Metadata): Pairs {
  const signed = (value: number): string => value < 0 ? `${value}` : `+${value}`;
  const fields = {
    units: resolution && UNITS[resolution.unit],
    resolution: resolution && `${resolution.x}x${resolution.y}`,
    page: page && `${page.width}x${page.height}${signed(page.x)}${signed(page.y)}`,
    iterations: loop,
    delay: delay === undefined ? undefined : Math.round(delay * TICKS),
    dispose: dispose && dispose[0].toUpperCase() + dispose.slice(1),
    orientation: orientation && ORIENTATIONS[orientation - 1],
  };
  return [
    ...Object.entries(fields).filter(([, value]) => value !== undefined).map(([key, value]) =>
      [key, `${value}`] as const
    ),
    ...Object.entries(properties).filter(([key]) => /^[a-z0-9][^\0- ={}]*$/i.test(key) && !RESERVED.test(key)),
  ];
}
