// What can be said of an image from its header alone, by ImageMagick's names and in its words.
import { depthOf, hasAlpha, type Header, pageOf } from "../../../core/frame.ts";
import type { Metadata } from "../../../core/metadata.ts";
import type { Frames } from "../../../engine/frames.ts";
import type { Run } from "../../../engine/run.ts";
import { statIfThere } from "../../../host/files.ts";
import { fileName, splitPath } from "../../../host/paths.ts";
import type { Image } from "../options/option.ts";
import type { Settings } from "../settings.ts";
import { bytesText, numberText, signed } from "./numbers.ts";

/** An image that is being described, and where it stands. */
export interface Subject {
  readonly image: Image;
  readonly list: Frames;
  readonly settings: Settings;
  readonly run: Run;
}

/** The names of the EXIF orientations, from 1. */
export const ORIENTATIONS = [
  "TopLeft",
  "TopRight",
  "BottomRight",
  "BottomLeft",
  "LeftTop",
  "RightTop",
  "RightBottom",
  "LeftBottom",
] as const;

/** The names of the units of a resolution. */
export const UNITS = { none: "Undefined", inch: "PixelsPerInch", centimetre: "PixelsPerCentimeter" } as const;

/** The escapes of one letter, and the facts that they stand for. */
export const LETTERS: Readonly<Record<string, string>> = Object.fromEntries(
  ("b:size c:comment d:directory e:extension f:file g:geometry h:height i:input k:colors l:label m:magick n:scenes " +
    "p:position q:quantum r:class s:scene t:basename w:width x:density.x y:density.y z:depth A:matte B:extent " +
    "C:compression D:dispose G:dimensions H:page.height M:input N:scenes O:offset P:page Q:quality T:delay U:units " +
    "W:page.width X:page.x Y:page.y @:trim-box #:signature").split(" ").map((pair) => pair.split(":")),
);

const SPACES = ["RGB", "scRGB", "Lab", "LCHab", "LCHuv", "Luv", "xyY", "YCbCr", "YPbPr", "YDbDr", "LinearGray", "Log"];
const COMPRESSIONS: Readonly<Record<string, string>> = {
  none: "None",
  zip: "Zip",
  deflate: "Zip",
  packbits: "RLE",
  group4: "Group4",
  fax: "Fax",
};
const USUAL_COMPRESSIONS: Readonly<Record<string, string>> = { jpeg: "jpeg", png: "zip", gif: "lzw", tiff: "none" };

function capitalised(word: string): string {
  return word[0].toUpperCase() + word.slice(1);
}

/** The file that an image came from, which is `-` for stdin, and its number in it. */
export function originOf({ name = "", index }: Metadata): { path: string; scene: number | undefined } {
  const piped = /^stdin(?:\[(\d+)\])?$/.exec(name);
  return piped ? { path: "-", scene: index ?? Number(piped[1] ?? 0) } : { path: name, scene: index };
}

/** The size of the file that an image came from; 0 if it came from none. */
export function fileBytes({ meta }: Header): number {
  return statIfThere(meta.name ?? "")?.size ?? 0;
}

/** The entries of its palette. ImageMagick gives grey JPEG and PNG files one, and a PNG with alpha none. */
export function paletteSize(header: Header): number | undefined {
  const { channels, meta: { format, storage } } = header, depth = depthOf(header);
  if (storage?.colours && !(format === "png" && channels % 2 === 0)) return storage.colours;
  return channels === 1 && depth <= 8 && (format === "jpeg" || format === "png") ? 2 ** depth : undefined;
}

function spaceOf({ channels, meta: { colourSpace, storage } }: Header): string {
  if (!colourSpace) return channels < 3 ? "Gray" : storage?.inks ? "CMYK" : "sRGB";
  return SPACES.find((name) => name.toLowerCase() === colourSpace) ?? colourSpace.toUpperCase();
}

function compressionOf({ meta: { storage, format = "" } }: Header): string {
  const method = storage?.compression ?? USUAL_COMPRESSIONS[format];
  return method ? COMPRESSIONS[method] ?? method.toUpperCase() : "Undefined";
}

function classOf(header: Header): string {
  return `${paletteSize(header) ? "Pseudo" : "Direct"}Class ${spaceOf(header)} ${hasAlpha(header) ? "Matte" : ""}`;
}

function pageSize(header: Header): string {
  return `${pageOf(header).width}x${pageOf(header).height}`;
}

function pageOffset(header: Header): string {
  return signed(pageOf(header).x) + signed(pageOf(header).y);
}

function profilesOf({ meta }: Header): string {
  return (["exif", "icc", "iptc", "xmp"] as const).filter((name) => meta[name]).join(",");
}

const FACTS: Readonly<Record<string, (header: Header, subject: Subject) => string | number>> = {
  "input": ({ meta }) => originOf(meta).path,
  "filename": ({ meta }) => originOf(meta).path,
  "file": ({ meta }) => fileName(originOf(meta).path),
  "directory": ({ meta }) => splitPath(originOf(meta).path).folder.slice(0, -1),
  "base": ({ meta }) => splitPath(originOf(meta).path).stem,
  "basename": ({ meta }) => splitPath(originOf(meta).path).stem,
  "extension": ({ meta }) => splitPath(originOf(meta).path).ending.slice(1),
  "magick": ({ meta }) => meta.format?.toUpperCase() ?? "",
  "extent": (header) => `${fileBytes(header)}`,
  "size": (header, { settings }) => bytesText(fileBytes(header), settings.precision),
  "width": ({ width }) => `${width}`,
  "height": ({ height }) => `${height}`,
  "dimensions": ({ width, height }) => `${width}x${height}`,
  "page": pageSize,
  "offset": pageOffset,
  "geometry": (header) => pageSize(header) + pageOffset(header),
  "page.width": (header) => `${pageOf(header).width}`,
  "page.height": (header) => `${pageOf(header).height}`,
  "page.x": (header) => signed(pageOf(header).x),
  "page.y": (header) => signed(pageOf(header).y),
  "depth": (header) => `${Math.max(depthOf(header), header.meta.format === "png" ? 8 : 1)}`,
  "quantum": () => "16",
  "colorspace": spaceOf,
  "channels": (header) => spaceOf(header).toLowerCase() + (hasAlpha(header) ? "a" : ""),
  "class": classOf,
  "matte": (header) => hasAlpha(header) ? "True" : "False",
  "gamma": ({ meta }) => /^(rgb|lineargray|xyz|xyy)$/.test(meta.colourSpace ?? "") ? 1 : 1 / 2.2,
  "compression": compressionOf,
  "quality": ({ meta }, { settings }) => settings.writing.quality ?? meta.storage?.quality ?? 92,
  "interlace": ({ meta }) => meta.storage?.interlaced ? meta.format!.toUpperCase() : "None",
  "orientation": ({ meta }) => meta.orientation ? ORIENTATIONS[meta.orientation - 1] : "Undefined",
  "profiles": profilesOf,
  "units": ({ meta }) => UNITS[meta.resolution?.unit ?? (meta.format === "tiff" ? "inch" : "none")],
  "density.x": ({ meta }) => meta.resolution?.x ?? 72,
  "density.y": ({ meta }) => meta.resolution?.y ?? 72,
  "resolution.x": ({ meta }) => meta.resolution?.x ?? 0,
  "resolution.y": ({ meta }) => meta.resolution?.y ?? 0,
  "xresolution": ({ meta }) => meta.resolution?.x ?? 0,
  "yresolution": ({ meta }) => meta.resolution?.y ?? 0,
  "printsize.x": ({ width, meta }) => width / (meta.resolution?.x ?? 72),
  "printsize.y": ({ height, meta }) => height / (meta.resolution?.y ?? 72),
  "comment": ({ meta }) => meta.properties?.comment ?? "",
  "label": ({ meta }) => meta.properties?.label ?? "",
  "delay": ({ meta }) => `${Math.round((meta.delay ?? 0) * 100)}`,
  "dispose": ({ meta }) => capitalised(meta.dispose ?? "undefined"),
  "scene": ({ meta }, { settings }) => `${originOf(meta).scene ?? settings.scene ?? 0}`,
  "scenes": (_, { list, image }) => `${list.length ?? image.index + 1}`,
  "position": (_, { image }) => `${image.index}`,
};

/** The fact of a name in lower case, if the header tells it. */
export function headerFact(name: string, subject: Subject): string | undefined {
  const value = Object.hasOwn(FACTS, name) ? FACTS[name](subject.image.header, subject) : undefined;
  return typeof value === "number" ? numberText(value, subject.settings.precision) : value;
}

/** An image's texts, the dates of its file, and if they are wanted its EXIF tags, in the order of their names. */
export async function propertiesOf({ meta, channels }: Header, withExif: boolean): Promise<Map<string, string>> {
  const file = statIfThere(meta.name ?? ""), sampling = meta.format === "jpeg" && meta.storage?.sampling;
  const dates = Object.entries({ "date:create": file?.ctime, "date:modify": file?.mtime });
  const entries: (readonly [string, string])[] = [
    ...dates.flatMap(([name, date]) => date ? [[name, `${date.toISOString().slice(0, 19)}+00:00`] as const] : []),
    ...sampling ? [["jpeg:sampling-factor", sampling.join("x") + (channels > 2 ? ",1x1,1x1" : "")] as const] : [],
    ...withExif && meta.exif ? (await import("./exif_tags.ts")).exifProperties(meta) : [],
    ...Object.entries(meta.properties ?? {}),
  ];
  return new Map(entries.sort(([a], [b]) => a.toLowerCase() < b.toLowerCase() ? -1 : 1));
}
