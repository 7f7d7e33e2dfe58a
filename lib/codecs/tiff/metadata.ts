// Metadata in a page's tags.
import { levelsOfFormat } from "../common/numbers.ts";
import { memorySource } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { inkTags, NAMED_SPACES } from "../../core/colour_space.ts";
import type { Header } from "../../core/frame.ts";
import type { Metadata, Orientation, Resolution } from "../../core/metadata.ts";
import { IPTC_TAG, iptcWords, metadataOfIptc } from "../annotations/iptc.ts";
import { xmpForWriting } from "../annotations/xmp.ts";
import { swapWords } from "../common/samples.ts";
import { type Directory as ExifDirectory, TAG as EXIF_TAG, TagReader } from "../exif/directory.ts";
import { exifOfTiff } from "../exif/extract.ts";
import { adobeRgbMark, metadataOfExif } from "../exif/read.ts";
import { exifForWriting } from "../exif/write.ts";
import { BYTE, type Directory, LONG, RATIONAL, SHORT, TAG, TYPE_BYTES, UNDEFINED } from "./directory.ts";
import type { Layout } from "./layout.ts";
import { type Field, textField } from "./write_directory.ts";

const UNITS: readonly Resolution["unit"][] = ["none", "inch", "centimetre"];
const TEXTS = { comment: TAG.description, label: TAG.pageName } as const;
/** Make, model, software, time, artist and copyright. */
const DESCRIPTIVE: readonly number[] = [271, 272, 305, 306, 315, 33432];
const SIGNED_RATIONAL = 10;

function resolutionOf(tags: Directory): Resolution | undefined {
  const valueOf = (tag: number): number | undefined => tags.placeOf(tag) && tags.numbers(tag, 1)[0];
  const x = valueOf(TAG.xResolution) ?? 0, y = valueOf(TAG.yResolution) ?? x;
  const unit = UNITS[(tags.integer(TAG.resolutionUnit) ?? 2) - 1] ?? "inch";
  return x > 0 && y > 0 && Number.isFinite(x + y) && (unit !== "none" || x * y !== 1) ? { x, y, unit } : undefined;
}

function isAdobeRgb(file: ByteSource): boolean {
  const tags = new TagReader(file);
  return adobeRgbMark(tags, tags.directory()) !== undefined;
}

/** Reads the metadata of a file's pages. Pages often share a value, which is then read once. */
export class MetadataReader {
  readonly #file: ByteSource;
  readonly #values = new Map<string, unknown>();
  #allowance: number;

  constructor(file: ByteSource) {
    this.#file = file;
    this.#allowance = file.size;
  }

  #once<Value>(tags: Directory, tag: number, read: (tag: number) => Value): Value | undefined {
    const place = tags.placeOf(tag), key = `${tag} ${place} ${tags.count(tag)}`;
    if (place && !this.#values.has(key) && (this.#allowance -= tags.count(tag)) >= 0) this.#values.set(key, read(tag));
    return this.#values.get(key) as Value | undefined;
  }

  /** The EXIF block counts as the first page's. */
  read(tags: Directory, { colours, method, format }: Layout, isFirst: boolean): Metadata {
    const { bits } = format, levels = levelsOfFormat(format);
    const profile = this.#once(tags, TAG.icc, (tag) => tags.bytes(tag)), icc = colours === "inks" ? undefined : profile;
    const texts = Object.entries(TEXTS).map(([name, tag]) => [name, this.#once(tags, tag, (tag) => tags.text(tag))])
      .filter(([, text]) => text);
    const orientation = tags.integer(TAG.orientation) ?? 0, resolution = resolutionOf(tags);
    const hasCamera = tags.count(EXIF_TAG.exif) + tags.count(EXIF_TAG.gps) + tags.count(EXIF_TAG.make) > 0;
    const exif = isFirst && hasCamera ? exifOfTiff(this.#file) : undefined;
    const [xmp, iptc, resources] = [TAG.xmp, IPTC_TAG, TAG.photoshop].map((tag) =>
      this.#once(tags, tag, (tag) => tags.bytes(tag))
    );
    return {
      storage: {
        compression: method === "packbits" ? "rle" : method,
        ...colours === "palette" && { colours: 2 ** bits },
        ...colours === "inks" && { inks: true },
      },
      ...exif && metadataOfExif(exif),
      ...exif && isAdobeRgb(this.#file) && { colours: NAMED_SPACES["adobe-rgb"] },
      ...icc && { icc },
      ...colours === "inks" && inkTags(profile),
      ...xmp && { xmp },
      ...metadataOfIptc(resources),
      ...metadataOfIptc(iptc),
      ...resolution && { resolution },
      ...orientation >= 1 && orientation <= 8 && { orientation: orientation as Orientation },
      ...texts.length > 0 && { properties: Object.fromEntries(texts) },
      ...colours !== "palette" && bits !== 8 && bits !== 16 && { depth: bits },
      ...levels && { levels },
    };
  }
}

function exifFields(exif: Uint8Array, little: boolean): Field[] {
  const tags = new TagReader(memorySource(exif)), first = tags.directory();
  const copy = ({ entries }: ExifDirectory, wanted: (tag: number) => boolean): Field[] =>
    [...entries].filter(([tag]) => wanted(tag)).map(([tag, entry]) => {
      const { type } = entry, bytes = tags.bytes(entry);
      if (tags.little !== little) {
        swapWords(bytes, type === RATIONAL || type === SIGNED_RATIONAL ? 4 : TYPE_BYTES[type]);
      }
      return { tag, type, bytes };
    });
  // These hold offsets, which would point nowhere once moved.
  const movable = (tag: number): boolean => tag !== EXIF_TAG.makerNote && tag !== EXIF_TAG.interoperability;
  const inner = [EXIF_TAG.exif, EXIF_TAG.gps].map((tag) => ({ tag, fields: copy(tags.inner(first, tag), movable) }));
  return [...copy(first, (tag) => DESCRIPTIVE.includes(tag)), ...inner.filter(({ fields }) => fields.length > 0)];
}

/** The tags that carry a frame's metadata. */
export function metadataFields(header: Header, little: boolean): Field[] {
  const { icc, orientation, resolution, properties } = header.meta, exif = header.meta.exif && exifForWriting(header);
  const fields = exif ? exifFields(exif, little) : [];
  if (icc) fields.push({ tag: TAG.icc, type: UNDEFINED, bytes: icc });
  const xmp = xmpForWriting(header.meta), { iptc } = header.meta;
  if (xmp) fields.push({ tag: TAG.xmp, type: BYTE, bytes: xmp });
  if (iptc) fields.push({ tag: IPTC_TAG, type: LONG, bytes: iptcWords(iptc) });
  if (orientation) fields.push({ tag: TAG.orientation, type: SHORT, numbers: [orientation] });
  if (resolution) {
    fields.push(
      { tag: TAG.xResolution, type: RATIONAL, numbers: [resolution.x] },
      { tag: TAG.yResolution, type: RATIONAL, numbers: [resolution.y] },
      { tag: TAG.resolutionUnit, type: SHORT, numbers: [UNITS.indexOf(resolution.unit) + 1] },
    );
  }
  for (const [name, tag] of Object.entries(TEXTS)) {
    if (properties?.[name]) fields.push(textField(tag, properties[name]));
  }
  return fields;
}
