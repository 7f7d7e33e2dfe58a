// Reads pictures through ImageMagick, or through ffmpeg where ImageMagick is absent or does not know the format.
import { ORIENTATIONS } from "../../codecs/miff/metadata.ts";
import { memorySource } from "../../core/bytes.ts";
import { type ColourTags, hdrSpaceOf, retagged } from "../../core/colour_space.ts";
import { FormatError, LimitError, messageOf } from "../../core/errors.ts";
import { type Channels, type Frame, hasAlpha, type Header, type PixelFormat } from "../../core/frame.ts";
import type { Size } from "../../core/geometry.ts";
import { checkSize } from "../../core/limits.ts";
import type { Metadata, Orientation } from "../../core/metadata.ts";
import { convertFrame, richestFormat } from "../../core/pixel_format.ts";
import { attempt } from "../files.ts";
import { MissingProgram, runProgram } from "../process.ts";
import { system } from "../system.ts";
import { refuseCutOff } from "./cut_off.ts";
import { ffmpegPreamble, isFault, pipedInput, tidyFault } from "./ffmpeg.ts";
import { LINEAR_FORMATS, runMagick } from "./magick.ts";
import { metadataOfWebp } from "./webp/container.ts";
import { builtInCodec, checkDeclaredSize, decodeWith, type OutsideContext } from "./own_codecs.ts";

/** A file that another program reads. */
export interface OutsideFile {
  /** Its path, or its bytes. */
  readonly place: string | Uint8Array;
  /** ImageMagick's name for its format. */
  readonly format: string;
  /** ffmpeg's, if it has one. */
  readonly demuxer?: string;
  /** Pixels an inch, for a page or a drawing. */
  readonly density?: number;
}

/** How to decode one picture of such a file. */
export interface StillJob extends OutsideFile {
  /** Which picture ImageMagick is to give; absent if ffmpeg reads the file. */
  readonly page?: number;
  /** What the frame is made of. ImageMagick itself drops channels and bits that a picture happens not to use. */
  readonly pixels?: PixelFormat;
  /** Whether its samples are something else than sRGB's, such as CMYK or linear light. */
  readonly foreign?: boolean;
  /** The size that the file declares. */
  readonly size?: Size;
  /** Its colour space, where marey has read that itself: the programs do not always pass it on. */
  readonly tags?: ColourTags;
}

/** One picture of such a file. */
export interface StillPage {
  readonly width: number;
  readonly height: number;
  readonly meta: Metadata;
  readonly job: StillJob;
}

/** Their decoders turn the pixels themselves, and the EXIF tag beside them must not be applied again. */
const TURNED_FORMATS: readonly string[] = ["heic", "avif"];

/** What ffmpeg gives of EXR and Radiance. From version 9 it has no option to apply a curve to them. */
const LINEAR_LIGHT: ColourTags = { colours: { primaries: "srgb", transfer: 1 } };

function contentsOf({ place }: OutsideFile): Uint8Array {
  return typeof place === "string" ? attempt("read", place, () => system.readFileSync(place)) : place;
}

function withFfmpeg(file: OutsideFile, { limits, signal }: OutsideContext): Promise<Uint8Array> {
  const input = ["-max_pixels", String(Math.min(limits.pixels, 2 ** 31 - 1)), "-f", file.demuxer!];
  const output = ["-frames:v", "1", "-c:v", "png", "-compression_level", "0", "-f", "image2pipe", "pipe:1"];
  const args = [...ffmpegPreamble("error"), ...input, ...pipedInput(true), ...output];
  const advice = `reading ${file.format.toUpperCase()} needs ImageMagick or ffmpeg; install one of them`;
  return runProgram("ffmpeg", args, {
    input: contentsOf(file),
    tidy: tidyFault,
    tellsOfDamage: isFault,
    advice,
    signal,
  });
}

function pixelsOf(colours: string, alpha: string, depth: number): PixelFormat {
  const channels = (/Gray/.test(colours) ? 1 : 3) + (/^(true|blend)$/i.test(alpha) ? 1 : 0);
  return { channels: channels as Channels, type: depth > 8 ? "u16" : "u8" };
}

/** Pages and drawings, which a renderer turns into pixels. */
const RENDERED = /^(pdf|e?ps|[ew]mf)$/;

/** A fax has no size until it is read, and a renderer rounds in its own way. */
function declaresSize({ format }: OutsideFile): boolean {
  return format !== "fax" && !RENDERED.test(format);
}

function densityOf({ format, density }: OutsideFile): string[] {
  return density && RENDERED.test(format) ? ["-density", String(density)] : [];
}

async function pingWithMagick(file: OutsideFile, { signal }: OutsideContext): Promise<StillPage[]> {
  const args = [
    "-ping",
    ...densityOf(file),
    `${file.format}:-`,
    "-format",
    "%w %h %[orientation] %[colorspace] %A %z %T\n",
    "info:-",
  ];
  const said = await runMagick(`reading ${file.format.toUpperCase()}`, args, contentsOf(file), signal);
  const lines = [...new TextDecoder().decode(said).matchAll(/^(\d+) (\d+) (\w*) (\w*) (\w*) (\d*) (\d*)/gm)];
  return lines.map(([, width, height, orientation, colours, alpha, depth, ticks], page) => ({
    width: Number(width),
    height: Number(height),
    meta: {
      orientation: TURNED_FORMATS.includes(file.format)
        ? 1
        : ORIENTATIONS.indexOf(orientation) + 1 as Orientation || undefined,
      ...lines.length > 1 && Number(ticks) > 0 && { delay: Number(ticks) / 100 },
    },
    job: {
      ...file,
      page,
      size: declaresSize(file) ? { width: Number(width), height: Number(height) } : undefined,
      pixels: pixelsOf(colours, alpha, Number(depth)),
      foreign: LINEAR_FORMATS.includes(file.format) || !/RGB|Gray/.test(colours),
    },
  }));
}

/** Makes one picture. */
export async function decodeStill(job: StillJob, context: OutsideContext): Promise<Frame> {
  const { format, page, pixels, foreign } = job;
  // An animation's frames are stored as changes, which need those before them.
  const input = format === "webp" || format === "mng"
    ? [`${format}:-`, "-coalesce", "(", "-clone", String(page), ")", "-delete", "0--2"]
    // In a Photo CD, the index would choose a resolution.
    : [format === "pcd" ? "pcd:-" : `${format}:-[${page}]`];
  // ImageMagick 7 takes the linear light of EXR for sRGB.
  const linear = LINEAR_FORMATS.includes(format) && pixels && pixels.channels > 2 ? ["-set", "colorspace", "RGB"] : [];
  const output = [
    ...linear,
    ...foreign ? ["-colorspace", "sRGB"] : [],
    "+repage",
    "-define",
    "png:compression-level=0",
    "png:-",
  ];
  const png = page === undefined ? await withFfmpeg(job, context) : await runMagick(
    `reading ${format.toUpperCase()}`,
    [...densityOf(job), ...input, ...output],
    contentsOf(job),
    context.signal,
  );
  if (png.length === 0) throw new FormatError(`expected a picture in the format ${format.toUpperCase()}, found none`);
  const decoded = await decodeWith(builtInCodec("png"), png, context);
  if (job.size) checkDeclaredSize(job.size, decoded, page === undefined ? "ffmpeg" : "ImageMagick");
  const isLinear = page === undefined && LINEAR_FORMATS.includes(format);
  // ImageMagick states a gamma for formats that declare none.
  const tags = job.tags ?? (isLinear ? LINEAR_LIGHT : page === undefined ? decoded.meta : { icc: decoded.meta.icc });
  const tagged = { ...decoded, meta: retagged(decoded.meta, tags) };
  const frame = pixels ? convertFrame(tagged, richestFormat([tagged, pixels])) : tagged;
  if (!isLinear && !hdrSpaceOf(tags)) return frame;
  return (await import("../../colour/convert.ts")).convertColours(frame, {});
}

async function pagesOf(file: OutsideFile, context: OutsideContext): Promise<StillPage[]> {
  let pages: StillPage[];
  try {
    pages = await pingWithMagick(file, context);
  } catch (error) {
    const unknown = error instanceof MissingProgram ||
      /no decode delegate|unable to open image|unsupported/i.test(messageOf(error));
    if (!unknown || !file.demuxer) throw error;
    const { width, height, channels, type } = await decodeStill(file, context);
    return [{ width, height, meta: {}, job: { ...file, pixels: { channels, type } } }];
  }
  if (pages.length === 0) throw new FormatError("ImageMagick finds no picture in it");
  for (const { width, height } of pages) checkSize(width, height, context.limits);
  return pages;
}

/** What an AVIF file says of its main picture. */
async function headerOfAvif(bytes: Uint8Array, context: OutsideContext): Promise<Header | undefined> {
  try {
    return (await (await import("./libheif.ts")).probe(memorySource(bytes), context))[0].header;
  } catch (error) {
    if (error instanceof LimitError) throw error;
    context.warn(`its colour space and capture time may be lost: ${messageOf(error)}`);
  }
}

/** A page with what its file declares, which the program that reads it must bear out. */
function asDeclared(page: StillPage, declared: Header, { warn }: OutsideContext): StillPage {
  const { job } = page;
  if (job.page === undefined && hasAlpha(declared) && !hasAlpha(job.pixels!)) {
    warn("ffmpeg leaves out its alpha; ImageMagick would read that");
  }
  const { width, height, meta } = declared, tags = retagged({}, meta), pixels = richestFormat([job.pixels!, declared]);
  return {
    width,
    height,
    meta: { ...page.meta, ...retagged(meta, {}) },
    job: { ...job, tags, pixels, size: { width, height } },
  };
}

/** Lists the pictures in a file. */
export async function probeStill(file: OutsideFile, context: OutsideContext): Promise<StillPage[]> {
  const bytes = contentsOf(file);
  refuseCutOff(file.format, bytes);
  const pages = await pagesOf(file, context), own = file.format === "webp" ? metadataOfWebp(bytes) : {};
  const declared = file.format === "avif" ? await headerOfAvif(bytes, context) : undefined;
  return pages.map((page) => {
    if (!declared) return { ...page, meta: { ...page.meta, ...own } };
    return page.job.page
      ? { ...page, job: { ...page.job, tags: retagged({}, declared.meta) } }
      : asDeclared(page, declared, context);
  });
}
