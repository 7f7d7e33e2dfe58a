// Reads pictures through ImageMagick, or through ffmpeg where ImageMagick is absent or does not know the format.
import type { ReadContext } from "../../core/codec.ts";
import { FormatError, messageOf } from "../../core/errors.ts";
import type { Frame } from "../../core/frame.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import type { Orientation } from "../../core/metadata.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { attempt } from "../files.ts";
import { MissingProgram, runProgram } from "../process.ts";
import { ffmpegPreamble, pipedInput, tidyFault } from "./ffmpeg.ts";
import { runMagick } from "./magick.ts";
import { builtInCodec, decodeWith } from "./own_codecs.ts";

/** A file that another program reads. */
export interface OutsideFile {
  /** Its path, or its bytes. */
  readonly place: string | Uint8Array;
  /** ImageMagick's name for its format. */
  readonly format: string;
  /** ffmpeg's, if it has one. */
  readonly demuxer?: string;
}

/** How to decode one picture of such a file. */
export interface StillJob extends OutsideFile {
  /** Which picture ImageMagick is to give; absent if ffmpeg reads the file. */
  readonly page?: number;
  readonly grey?: boolean;
}

/** One picture of such a file. */
export interface StillPage {
  readonly width: number;
  readonly height: number;
  readonly orientation?: Orientation;
  readonly job: StillJob;
}

const ORIENTATIONS = "TopLeft TopRight BottomRight BottomLeft LeftTop RightTop RightBottom LeftBottom".split(" ");

function contentsOf({ place }: OutsideFile): Uint8Array {
  return typeof place === "string" ? attempt("read", place, () => Deno.readFileSync(place)) : place;
}

function withFfmpeg(file: OutsideFile, limits: Limits): Promise<Uint8Array> {
  const input = ["-max_pixels", String(Math.min(limits.pixels, 2 ** 31 - 1)), "-f", file.demuxer!];
  // Such files are mostly linear, and would look dark.
  const tones = file.format === "exr" ? ["-apply_trc", "iec61966_2_1"] : [];
  const output = ["-frames:v", "1", "-c:v", "png", "-compression_level", "0", "-f", "image2pipe", "pipe:1"];
  const args = [...ffmpegPreamble("error"), ...input, ...tones, ...pipedInput(true), ...output];
  const advice = `reading ${file.format.toUpperCase()} needs ImageMagick or ffmpeg; install one of them`;
  return runProgram("ffmpeg", args, { input: contentsOf(file), tidy: tidyFault, advice });
}

async function pingWithMagick(file: OutsideFile): Promise<StillPage[]> {
  const args = ["-ping", `${file.format}:-`, "-format", "%w %h %[orientation] %[colorspace]\n", "info:-"];
  const said = await runMagick(`reading ${file.format.toUpperCase()}`, args, contentsOf(file));
  const lines = [...new TextDecoder().decode(said).matchAll(/^(\d+) (\d+) (\w*) (\w*)/gm)];
  return lines.map(([, width, height, orientation, colours], page) => ({
    width: Number(width),
    height: Number(height),
    orientation: ORIENTATIONS.indexOf(orientation) + 1 as Orientation || undefined,
    job: { ...file, page, grey: colours === "Gray" },
  }));
}

/** Makes one picture. */
export async function decodeStill(job: StillJob, context: ReadContext): Promise<Frame> {
  const { format, page, grey } = job;
  // An animation's frames are stored as changes, which need those before them.
  const input = format === "webp" || format === "mng"
    ? [`${format}:-`, "-coalesce", "(", "-clone", String(page), ")", "-delete", "0--2"]
    : [`${format}:-[${page}]`];
  const output = [...grey ? [] : ["-colorspace", "sRGB"], "+repage", "-define", "png:compression-level=0", "png:-"];
  const png = page === undefined
    ? await withFfmpeg(job, context.limits)
    : await runMagick(`reading ${format.toUpperCase()}`, [...input, ...output], contentsOf(job));
  if (png.length === 0) throw new FormatError(`expected a picture in the format ${format.toUpperCase()}, found none`);
  const frame = await decodeWith(builtInCodec("png"), png, context);
  // ImageMagick writes a colour picture that happens to be grey with one channel.
  return grey === false && frame.channels < 3 ? convertFrame(frame, { channels: frame.channels === 1 ? 3 : 4 }) : frame;
}

/** Lists the pictures in a file. */
export async function probeStill(file: OutsideFile, context: ReadContext): Promise<StillPage[]> {
  let pages: StillPage[];
  try {
    pages = await pingWithMagick(file);
  } catch (error) {
    const unknown = error instanceof MissingProgram || /no decode delegate|unable to open image/.test(messageOf(error));
    if (!unknown || !file.demuxer) throw error;
    const { width, height } = await decodeStill(file, context);
    return [{ width, height, job: file }];
  }
  if (pages.length === 0) throw new FormatError("ImageMagick finds no picture in it");
  for (const { width, height } of pages) checkSize(width, height, context.limits);
  return pages;
}
