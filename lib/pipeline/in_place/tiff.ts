// A TIFF keeps its compression, its byte order and the tags that marey does not write.
import { IPTC_TAG } from "../../codecs/annotations/iptc.ts";
import { TAG as EXIF_TAG } from "../../codecs/exif/directory.ts";
import { directoriesOf } from "../../codecs/tiff/decode.ts";
import { Directory, readFlavour, TAG } from "../../codecs/tiff/directory.ts";
import { directoryBytes, type Field, valueBytes } from "../../codecs/tiff/write_directory.ts";
import { concatBytes, memorySource } from "../../core/bytes.ts";
import type { ByteSource } from "../../core/codec.ts";
import { UnsupportedError } from "../../core/errors.ts";
import { codecNamed, codecsWith } from "../formats.ts";
import { checkHeaders, headersOf, oddDepthOf, refuseInks } from "./headers.ts";
import { amending, type Edit, type Keeping, keeps, loss, type Told } from "./keeper.ts";

const POINTERS: readonly number[] = [EXIF_TAG.exif, EXIF_TAG.gps, EXIF_TAG.interoperability];
const SUB_DIRECTORIES = 330, PHOTOSHOP_LAYERS = 37724, DNG_VERSION = 50706;
/** GeoTIFF's scale, tie points and matrix, which place each pixel on the earth. */
const GEOREFERENCE: readonly number[] = [33550, 33922, 34264];
const ALSO_CARRIED: readonly number[] = [TAG.photoshop, TAG.subfileType, TAG.pageNumber, TAG.xmp];
/** Tags that the encoder decides on, and those that describe only the old samples: ranges, fax and old JPEG coding. */
const REWRITTEN: readonly number[] = [
  ...Object.values(TAG).filter((tag) => !ALSO_CARRIED.includes(tag)),
  ...[IPTC_TAG, 280, 281, 288, 289, 292, 293, 340, 341, 512, 513, 514, 515, 519, 520, 521, 531],
];
const UNSIGNED = 1, FLOAT = 3, UNSPECIFIED_SAMPLE = 0;

function pagesOf(file: ByteSource): Directory[] {
  return Array.from(directoriesOf(file), ({ tags }) => tags);
}

function innerOf(tags: Directory, tag: number): Directory {
  return new Directory(tags.source, readFlavour(tags.source), tags.integer(tag)!);
}

function refuseUnkept(page: Directory, { told, settings }: Edit): void {
  if (page.count(DNG_VERSION)) throw loss("the camera's raw data");
  if (page.count(SUB_DIRECTORIES) && !told.frames) throw loss("the pictures in its sub-directories");
  if (page.count(PHOTOSHOP_LAYERS) && !told.frames) throw loss("its Photoshop layers", "-flatten");
  const colours = [1, 1, 3, 1, 1, 4][page.integer(TAG.photometric) ?? 1] ?? 3;
  const extras = (page.integer(TAG.samples) ?? 1) - colours;
  if (!told.colours && (extras > 1 || (extras === 1 && page.integer(TAG.extraSamples) === UNSPECIFIED_SAMPLE))) {
    throw loss("its extra channels");
  }
  const kind = page.integer(TAG.sampleFormat) ?? UNSIGNED, bits = page.integer(TAG.bits) ?? 1;
  if (settings.depth === undefined && (kind === FLOAT ? bits > 32 : kind !== UNSIGNED || bits > 16)) {
    throw loss(`the scale or precision of its ${bits}-bit ${kind === FLOAT ? "floats" : "integers"}`, "-depth");
  }
  if (keeps(told, "exif") && page.count(EXIF_TAG.exif) && innerOf(page, EXIF_TAG.exif).count(EXIF_TAG.makerNote)) {
    throw loss("the camera maker's notes", "+profile exif");
  }
}

function isCarried(tag: number, told: Told): boolean {
  if (REWRITTEN.includes(tag) || tag === SUB_DIRECTORIES || tag === PHOTOSHOP_LAYERS) return false;
  if (tag === TAG.subfileType || tag === TAG.pageNumber) return !told.frames;
  if (tag === TAG.xmp) return keeps(told, "xmp");
  return keeps(told, POINTERS.includes(tag) ? "exif" : tag === TAG.photoshop ? "iptc" : "other");
}

/** The tags of `fresh`, and those of `old` that it lacks and that `carries` lets pass. */
function merged(
  fresh: Directory | undefined,
  old: Directory | undefined,
  carries: (tag: number) => boolean,
  depth = 0,
): Field[] {
  const fields = new Map<number, Field>();
  for (const tags of [old, fresh]) {
    for (const [tag, type] of tags?.types() ?? []) {
      if (tags === old && (!carries(tag) || tags!.placeOf(tag) === undefined)) continue;
      if (!POINTERS.includes(tag)) fields.set(tag, { tag, type, bytes: tags!.bytes(tag) });
      else if (depth < 2) {
        const [own, earlier] = [fresh, old].map((outer) => outer?.count(tag) ? innerOf(outer, tag) : undefined);
        fields.set(tag, { tag, fields: merged(own, carries(tag) ? earlier : undefined, () => true, depth + 1) });
      }
    }
  }
  return [...fields.values()];
}

/** The encoder puts the directories last, so longer ones can take their place. */
function withOldTags(edited: Uint8Array, before: readonly Directory[], told: Told): Uint8Array {
  const source = memorySource(edited), after = pagesOf(source), flavour = readFlavour(source);
  const pairs = after.map((page, at) => [page, after.length === before.length || at === 0 ? before[at] : undefined]);
  let offset = flavour.first;
  const directories = pairs.map(([page, old], at) => {
    const resized = [TAG.width, TAG.height].some((tag) => page!.integer(tag) !== old?.integer(tag));
    if (keeps(told, "other") && (told.moves || resized) && GEOREFERENCE.some((tag) => old?.count(tag))) {
      throw loss("the fit of its GeoTIFF coordinates", "-strip");
    }
    const own = merged(page, undefined, () => false), fields = merged(page, old, (tag) => isCarried(tag, told));
    if (old && old.little !== flavour.little && fields.length > own.length) {
      throw loss("tags that cannot be put into another byte order", "-strip");
    }
    // A thumbnail or a mask stays one.
    const kind = !told.frames && old?.integer(TAG.subfileType);
    const all = fields.map((field) =>
      field.tag === TAG.subfileType && "type" in field && kind
        ? { ...field, bytes: valueBytes(field.type, [kind], flavour.little) }
        : field
    );
    const bytes = directoryBytes(all, flavour, offset, at + 1 < pairs.length);
    offset += bytes.length;
    return bytes;
  });
  return concatBytes([edited.subarray(0, flavour.first), ...directories]);
}

/** Keeps a TIFF's. */
export async function keepTiff(edit: Edit): Promise<Keeping> {
  const { original, told } = edit, pages = pagesOf(original), { little, offsetBytes } = readFlavour(original);
  if (!edit.codec.probe) throw loss("the tags of its pyramid");
  for (const page of pages) refuseUnkept(page, edit);
  const headers = await headersOf(edit, original).catch((error) => {
    throw error instanceof UnsupportedError ? loss(`its way of storing pixels (${error.message})`) : error;
  });
  refuseInks(edit, headers);
  const methods = new Set(headers.map(({ meta }) => meta.storage?.compression));
  // JPEG strips hold neither alpha nor 16 bits, and would lose more at each edit.
  const compression = methods.size > 1 || methods.has("jpeg") ? "zip" : [...methods][0];
  const isHalf = pages.every((page) => page.integer(TAG.sampleFormat) === FLOAT && page.integer(TAG.bits) === 16);
  const halves = isHalf && edit.settings.depth === undefined;
  return {
    codec: offsetBytes === 8 ? codecNamed(codecsWith(), "tiff64") : undefined,
    settings: {
      compression,
      endian: little ? "little" : "big",
      depth: halves ? 16 : oddDepthOf(edit, headers),
      defines: halves ? { "quantum:format": "floating-point" } : {},
    },
    write: amending((edited) => checkHeaders(edit, headers, withOldTags(edited, pages, told))),
  };
}
