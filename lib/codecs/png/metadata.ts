// Metadata in a PNG's ancillary chunks.
import { fromHex } from "../../core/byte_text.ts";
import { hasSignature, viewOf } from "../../core/bytes.ts";
import { retagged } from "../../core/colour_space.ts";
import type { Metadata } from "../../core/metadata.ts";
import { metadataOfIptc } from "../annotations/iptc.ts";
import { inflateUpTo } from "../common/inflate.ts";
import { textOf } from "../common/samples.ts";
import { metadataOfExif } from "../exif/read.ts";
import { COLOUR_CHUNKS, declaredColours } from "./colours.ts";

/** The chunks that `MetadataReader` takes. */
export const METADATA_CHUNKS: readonly string[] = [
  "iCCP",
  "eXIf",
  "pHYs",
  "tEXt",
  "zTXt",
  "iTXt",
  "oFFs",
  "caNv",
  ...COLOUR_CHUNKS,
];

/** The keyword of the text that is the XMP packet. */
export const XMP_KEYWORD = "XML:com.adobe.xmp";

/** What all of a file's compressed metadata may inflate to. */
const MOST_INFLATED = 16 << 20;

function exifIn(bytes: Uint8Array): Metadata {
  return metadataOfExif(hasSignature(bytes, "Exif\0\0") ? bytes.slice(6) : bytes);
}

/** ImageMagick and exiftool write what PNG has, or had, no chunk for as a name, a length and hexadecimal text. */
function rawProfile(kind: string, text: string): Metadata {
  const digits = text.replace(/^\s*\S[^\n]*\n\s*\d+/, "").replace(/\s/g, "");
  if (digits.length % 2 || /[^\da-f]/i.test(digits)) return {};
  const bytes = fromHex(digits);
  return kind === "xmp" ? { xmp: bytes } : kind === "iptc" || kind === "8bim" ? metadataOfIptc(bytes) : exifIn(bytes);
}

/** Gathers metadata chunk by chunk. One that is damaged or too large is left out. */
export class MetadataReader {
  #meta: Metadata = {};
  readonly #colourChunks = new Map<string, Uint8Array>();
  readonly #size: { width: number; height: number };
  readonly #properties: Record<string, string> = {};
  #allowance = MOST_INFLATED;

  constructor(width: number, height: number) {
    this.#size = { width, height };
  }

  #inflate(packed: Uint8Array): Uint8Array | undefined {
    const bytes = this.#allowance > 0 ? inflateUpTo(packed, this.#allowance) : undefined;
    this.#allowance -= bytes?.length ?? MOST_INFLATED / 2;
    return bytes;
  }

  #text(name: string, keyword: string, rest: Uint8Array): Metadata {
    let bytes: Uint8Array | undefined = name === "zTXt" ? this.#inflate(rest.subarray(1)) : rest;
    if (name === "iTXt") {
      const text = rest.subarray(rest.indexOf(0, rest.indexOf(0, 2) + 1) + 1);
      bytes = rest[0] ? this.#inflate(text) : text;
    }
    if (!bytes) return {};
    if (keyword === XMP_KEYWORD) return { xmp: bytes.slice() };
    const text = textOf(bytes), [, kind] = /^Raw profile type (exif|APP1|xmp|iptc|8bim)$/.exec(keyword) ?? [];
    if (kind) return { ...rawProfile(kind, text), ...this.#meta };
    if (/^(Raw profile type |XML:|date:|exif:|png:|__proto__$)/.test(keyword)) return {};
    this.#properties[/^(comment|label)$/i.test(keyword) ? keyword.toLowerCase() : keyword] = text;
    return { properties: this.#properties };
  }

  #parse(name: string, body: Uint8Array): Metadata {
    const long = (index: number): number => viewOf(body).getInt32(4 * index), zero = body.indexOf(0);
    if (name === "eXIf") return exifIn(body);
    if (name === "pHYs") {
      if (body.length < 9 || long(0) <= 0 || long(1) <= 0 || (body[8] !== 1 && long(0) * long(1) === 1)) return {};
      const scale = body[8] === 1 ? 100 : 1;
      return { resolution: { x: long(0) / scale, y: long(1) / scale, unit: body[8] === 1 ? "centimetre" : "none" } };
    }
    if (name === "oFFs") {
      return body[8] === 0 ? { page: { ...this.#size, ...this.#meta.page, x: long(0), y: long(1) } } : {};
    }
    if (name === "caNv") {
      return body.length < 16 ? {} : { page: { width: long(0), height: long(1), x: long(2), y: long(3) } };
    }
    if (zero < 1) return {};
    if (name !== "iCCP") return this.#text(name, textOf(body), body.subarray(zero + 1));
    const icc = this.#inflate(body.subarray(zero + 2));
    return icc ? { icc } : {};
  }

  /** Takes in one of the `METADATA_CHUNKS`. */
  add(name: string, body: Uint8Array): void {
    if (COLOUR_CHUNKS.includes(name)) this.#colourChunks.set(name, body.slice());
    else this.#meta = { ...this.#meta, ...this.#parse(name, body) };
  }

  /** All that has been gathered. */
  get meta(): Metadata {
    return retagged(this.#meta, declaredColours(this.#colourChunks, this.#meta));
  }
}
