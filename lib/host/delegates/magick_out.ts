// Writes pictures through ImageMagick, or through ffmpeg where ImageMagick is absent or does not know the format.
import { curveOfTransfer } from "../../colour/curves.ts";
import { concatBytes } from "../../core/bytes.ts";
import type { ByteSink, WriteSettings } from "../../core/codec.ts";
import { messageOf, ToolError } from "../../core/errors.ts";
import { bytesOf, type Frame, hasAlpha } from "../../core/frame.ts";
import { convertFrame, isOpaque } from "../../core/pixel_format.ts";
import { MissingProgram, runProgram } from "../process.ts";
import { ffmpegPreamble, pipedInput, tidyFault } from "./ffmpeg.ts";
import { hasHeifAlpha, withHeifMetadata } from "./heif_metadata.ts";
import { LINEAR_FORMATS, runMagick } from "./magick.ts";
import { builtInCodec } from "./own_codecs.ts";

/** How ffmpeg is told to write the formats that ImageMagick is often built without. */
const WITH_FFMPEG: Readonly<Record<string, readonly string[]>> = {
  jxl: ["-c:v", "libjxl"],
  qoi: ["-c:v", "qoi"],
  exr: ["-c:v", "exr", "-compression", "zip16"],
};

async function convert(
  from: "png" | "pam",
  to: string,
  bytes: Uint8Array,
  settings: WriteSettings,
): Promise<Uint8Array> {
  const { quality, depth, compression } = settings, colours = LINEAR_FORMATS.includes(to) ? "RGB" : undefined;
  const options = Object.entries({
    "-colorspace": colours,
    "-quality": quality,
    "-depth": depth,
    "-compress": compression,
  })
    .flatMap(([option, value]) => value === undefined ? [] : [option, String(value)]);
  // It takes a format that it does not know for part of a file name, and would leave such a file behind.
  if (!(await writableFormats(to)).has(to)) {
    throw new MissingProgram(`writing ${to.toUpperCase()} needs an ImageMagick that was built with it`);
  }
  const file = await runMagick(`writing ${to.toUpperCase()}`, [`${from}:-`, ...options, `${to}:-`], bytes);
  if (file.length === 0) throw new ToolError(`ImageMagick failed: it wrote no ${to.toUpperCase()} file`);
  return file;
}

/** ImageMagick writes these, but keeps them out of its list. */
const UNLISTED = ["dib"];

let writable: Set<string> | undefined;

async function writableFormats(wanted: string): Promise<Set<string>> {
  if (writable) return writable;
  const list = await runMagick(`writing ${wanted.toUpperCase()}`, ["-list", "format"], new Uint8Array(0));
  const rows = new TextDecoder().decode(list).matchAll(/^ *(\w+)\*? +(?:\w+ +)?[r-]w[-+] /gm);
  return writable = new Set([...UNLISTED, ...Array.from(rows, ([, name]) => name.toLowerCase())]);
}

/** A frame as planes of linear light, with the arguments by which ffmpeg reads those. Not every ffmpeg can make them. */
function linearPlanes(given: Frame): [string[], Uint8Array] {
  const { data, width, height, channels } = convertFrame(given, { channels: hasAlpha(given) ? 4 : 3, type: "f32" });
  const planes = new Float32Array(data.length), pixels = width * height, { toLight } = curveOfTransfer("srgb");
  for (const [plane, channel] of [1, 2, 0, 3].slice(0, channels).entries()) {
    for (let i = 0; i < pixels; i++) {
      const sample = data[i * channels + channel];
      planes[plane * pixels + i] = channel === 3 ? sample : toLight(sample);
    }
  }
  const format = channels === 4 ? "gbrapf32le" : "gbrpf32le";
  return [["-f", "rawvideo", "-pix_fmt", format, "-s", `${width}x${height}`], bytesOf(planes)];
}

/** Has a program make a file of one frame. It goes there as PNG, which carries the profile and the resolution. */
export async function encodeWithMagick(
  format: string,
  frame: Frame,
  settings: WriteSettings,
  warn?: (message: string) => void,
): Promise<Uint8Array> {
  const png = await builtInCodec("png").encode!(frame, { quality: 10 });
  try {
    // A picture of few colours goes as a palette, and ImageMagick 7 would take the bits of its indices for the depth.
    const depth = settings.depth ?? (frame.type === "u8" ? 8 : 16);
    const file = await convert("png", format, png, { ...settings, depth });
    if (format !== "heic" && format !== "avif") return file;
    if (!hasHeifAlpha(file) && !isOpaque(frame)) {
      warn?.(`this ImageMagick writes ${format.toUpperCase()} without alpha`);
    }
    return withHeifMetadata(file, frame);
  } catch (error) {
    if (!(error instanceof MissingProgram) || !WITH_FFMPEG[format]) throw error;
    const [layout, bytes] = LINEAR_FORMATS.includes(format) ? linearPlanes(frame) : [["-f", "png_pipe"], png];
    const input = [...layout, ...pipedInput(false)],
      output = [...WITH_FFMPEG[format], "-f", "image2pipe", "pipe:1"];
    const advice = `${error.message}, or ffmpeg`;
    return await runProgram("ffmpeg", [...ffmpegPreamble("error"), ...input, ...output], {
      input: bytes,
      tidy: tidyFault,
      advice,
    }).catch((failure) => {
      throw /Unknown encoder/.test(messageOf(failure)) ? new ToolError(`${error.message}, or such an ffmpeg`) : failure;
    });
  }
}

/** Has ImageMagick make one file of many frames. */
export async function writeWithMagick(
  format: string,
  frames: AsyncIterable<Frame>,
  sink: ByteSink,
  settings: WriteSettings,
): Promise<void> {
  const pages = await Array.fromAsync(frames, (frame) => builtInCodec("pam").encode!(frame, {}));
  await sink.write(await convert("pam", format, concatBytes(pages), settings));
}
