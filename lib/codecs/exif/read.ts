import { memorySource } from "../../core/bytes.ts";
import { NAMED_SPACES } from "../../core/colour_space.ts";
import type { Metadata, Orientation, Resolution } from "../../core/metadata.ts";
import { type Directory, type Entry, hasByteOrder, TAG, TagReader } from "./directory.ts";

/** A time with no zone is read as UTC, so that it is the same on every machine. */
function takenOf(tags: TagReader, first: Directory): number | undefined {
  const exif = tags.inner(first, TAG.exif), form = /^(\d{4})\D(\d\d)\D(\d\d)\D(\d\d:\d\d:\d\d)/;
  const [, year, month, day, clock] = form.exec(tags.text(exif, TAG.taken) || tags.text(first, TAG.changed)) ?? [];
  if (!clock) return undefined;
  const zone = /^[-+]\d\d:\d\d$/.exec(tags.text(exif, TAG.takenZone))?.[0] ?? "Z";
  const fraction = Number(`0.${/^\d*/.exec(tags.text(exif, TAG.takenFraction))![0]}`);
  const time = Date.parse(`${year}-${month}-${day}T${clock}${zone}`) + fraction * 1000;
  return Number.isFinite(time) ? time : undefined;
}

function resolutionOf(tags: TagReader, first: Directory): Resolution | undefined {
  const x = tags.number(first, TAG.xResolution) ?? 0, y = tags.number(first, TAG.yResolution) ?? x;
  const code = tags.number(first, TAG.resolutionUnit), unit = code === 3 ? "centimetre" : code === 1 ? "none" : "inch";
  const sound = x > 0 && y > 0 && Number.isFinite(x + y);
  return sound && (unit !== "none" || x !== y) ? { x, y, unit } : undefined;
}

/** EXIF's value for sRGB. */
export const EXIF_SRGB = 1;

/** The entry by which a camera marks Adobe RGB, if the block has it. */
export function adobeRgbMark(tags: TagReader, first: Directory): Entry | undefined {
  const exif = tags.inner(first, TAG.exif), marks = tags.inner(exif, TAG.interoperability);
  const isMarked = tags.text(marks, TAG.interoperabilityIndex) === "R03" &&
    tags.number(exif, TAG.colourSpace) !== EXIF_SRGB;
  return isMarked ? marks.entries.get(TAG.interoperabilityIndex) : undefined;
}

/** The block itself, and what marey uses of it. A damaged block gives what could be read. */
export function metadataOfExif(exif: Uint8Array): Metadata {
  if (!hasByteOrder(exif)) return {};
  const tags = new TagReader(memorySource(exif)), first = tags.directory();
  const orientation = [1, 2, 3, 4, 5, 6, 7, 8].find((value) => value === tags.number(first, TAG.orientation));
  const taken = takenOf(tags, first), resolution = resolutionOf(tags, first);
  return {
    exif,
    ...orientation && { orientation: orientation as Orientation },
    ...taken !== undefined && { taken },
    ...resolution && { resolution },
    ...adobeRgbMark(tags, first) && { colours: NAMED_SPACES["adobe-rgb"] },
  };
}
