// How a MIFF picture's pixels are stored, from its header and what follows that.
import { cutOff, hasSignature, readExactly, readUpTo, viewOf } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { FormatError, UnsupportedError } from "../../core/errors.ts";
import { type Channels, createSamples, type Header, type Samples } from "../../core/frame.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import { isKnownFormat, type NumberFormat, readNumbers, sampleTypeOf } from "../common/numbers.ts";
import { damaged, headerAt, type Pairs } from "./header.ts";
import { metadataOf } from "./metadata.ts";

/** One picture of a file. */
export interface Layout {
  readonly header: Header;
  readonly format: NumberFormat;
  readonly method: "none" | "rle" | "zip";
  /** Numbers a stored pixel. */
  readonly samples: number;
  readonly inks: boolean;
  /** Whether the last number is the opposite of alpha. */
  readonly transparency: boolean;
  /** Red, green and blue of each index, where pixels are indices. */
  readonly palette?: Samples;
  /** Where the pixels begin. */
  readonly data: number;
}

/** Whether a picture begins at an offset. */
export function beginsPicture(source: ByteSource, offset: number): boolean {
  return /^\s*id=ImageMagick/.test(String.fromCharCode(...readUpTo(source, offset, 24)));
}

/** The length that stands before a profile or a piece of compressed data. */
export function lengthAt(source: ByteSource, offset: number): number {
  return viewOf(readExactly(source, offset, 4)).getUint32(0);
}

function endOfText(source: ByteSource, offset: number): number {
  for (let bytes; (bytes = readUpTo(source, offset, 4096)).length > 0; offset += bytes.length) {
    if (bytes.includes(0)) return offset + bytes.indexOf(0) + 1;
  }
  throw cutOff();
}

/** ImageMagick puts each profile's length before it; GraphicsMagick states it in the header. */
function readProfiles(
  source: ByteSource,
  pairs: Pairs,
  end: number,
): { profiles: Map<string, Uint8Array>; end: number } {
  const profiles = new Map<string, Uint8Array>();
  for (const [key, value] of pairs.filter(([key]) => /^profile(-|$)/.test(key))) {
    const length = key === "profile" ? lengthAt(source, (end += 4) - 4) : Number.parseInt(value);
    profiles.set((key.slice(8) || value).toLowerCase(), readExactly(source, end, length));
    end += length;
  }
  return { profiles, end };
}

/** Reads all that stands before the pixels of the picture at an offset. */
export function layoutAt(source: ByteSource, offset: number, limits: Limits): Layout {
  if (!beginsPicture(source, offset) && !hasSignature(readUpTo(source, offset, 1), "{")) {
    throw new FormatError("it does not begin as a MIFF does");
  }
  const { pairs, end: afterHeader } = headerAt(source, offset);
  const fields = new Map(pairs.map(([key, value]) => [key.toLowerCase(), value.toLowerCase()]));
  const whole = (key: string): number => Number.parseInt(fields.get(key) ?? "") || 0;
  const width = whole("columns"), height = whole("rows"), bits = whole("depth") || 8;
  checkSize(width, height, limits);
  const kind = fields.get("quantum:format") === "floating-point" && bits > 8 ? "float" : "unsigned";
  const format = { bits, kind, endian: fields.get("endian") === "lsb" ? "little" : "big" } as const;
  if (bits % 8 !== 0 || !isKnownFormat(format)) throw damaged(`it has no samples of ${bits} bits`);
  const stated = fields.get("compression") ?? "none", method = stated === "runlengthencoded" ? "rle" : stated;
  const indexed = fields.get("class") === "pseudoclass";
  if (
    (method !== "none" && method !== "rle" && method !== "zip") || (indexed && bits > 16) ||
    whole("number-meta-channels")
  ) {
    throw new UnsupportedError(`MIFF of this kind (${stated.slice(0, 20)} compression, ${bits} bits) is not supported`);
  }

  const space = fields.get("colorspace") ?? "srgb", inks = space === "cmyk", grey = space.endsWith("gray");
  const alpha = fields.get("matte") === "true" || (fields.get("alpha-trait") ?? "undefined") !== "undefined" ? 1 : 0;
  const { profiles, end } = readProfiles(
    source,
    pairs,
    fields.has("montage") ? endOfText(source, afterHeader) : afterHeader,
  );
  if (inks) profiles.delete("icc");
  const type = sampleTypeOf(format), map = readExactly(source, end, indexed ? 3 * whole("colors") * bits / 8 : 0);
  const palette = indexed ? createSamples(type, map.length * 8 / bits) : undefined;
  if (palette) readNumbers(map, { ...format, endian: "big" }, palette);
  const meta = {
    ...metadataOf(pairs, profiles, { width, height }),
    ...!inks && !grey && !["srgb", "undefined", "transparent"].includes(space) && { colourSpace: space },
    storage: { compression: method, ...palette && { colours: palette.length / 3 } },
  };
  return {
    ...{ format, method, palette, inks: inks && !indexed, data: end + map.length },
    header: { width, height, channels: (grey ? 1 : 3) + alpha as Channels, type, meta },
    samples: (indexed || grey ? 1 : inks ? 4 : 3) + alpha,
    transparency: alpha === 1 && method === "rle" && !fields.has("alpha-trait"),
  };
}
