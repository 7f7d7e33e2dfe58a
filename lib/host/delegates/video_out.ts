import { isHighDefinition } from "../../codecs/common/yuv.ts";
import type { ByteSink, WriteSettings } from "../../core/codec.ts";
import { InputError, ToolError, UsageError } from "../../core/errors.ts";
import { bytesOf, type Frame } from "../../core/frame.ts";
import { convertFrame, isOpaque } from "../../core/pixel_format.ts";
import { fileSource } from "../files.ts";
import { PipeReader } from "../pipe.ts";
import { Child, runProgram } from "../process.ts";
import { temporaryFile } from "../temporary.ts";
import { FFMPEG_ADVICE, ffmpegPreamble, tidyFault } from "./ffmpeg.ts";

const DEFAULT_FPS = 25, DEFAULT_QUALITY = 92;

/** The defines that state a video's colours by ffmpeg's names, where they are not sRGB's. */
export const TAG_DEFINES = { primaries: "video:primaries", transfer: "video:transfer" } as const;

/** The encoders of H.264, best first. An ffmpeg under the LGPL lacks the first; the last three need their hardware. */
const H264_ENCODERS = ["libx264", "libopenh264", "h264_videotoolbox", "h264_mf", "h264_nvenc", "h264_qsv", "h264_amf"];
/** For an encoder that is steered by its rate: bits a pixel at quality 100. Each 20 less halve that. */
const BEST_BITS = 0.6, LEAST_RATE = 2e5;
const PRIMARIES: Readonly<Record<string, string>> = { "display-p3": "smpte432", "rec2020": "bt2020" };

let h264: string | undefined;

async function h264Encoder(): Promise<string> {
  if (h264) return h264;
  const list = new TextDecoder().decode(
    await runProgram("ffmpeg", ["-v", "error", "-encoders"], { advice: FFMPEG_ADVICE }),
  );
  h264 = H264_ENCODERS.find((name) => list.includes(` ${name} `));
  if (!h264) throw new ToolError("this ffmpeg has no encoder for H.264; write .webm, or install one with libx264");
  return h264;
}

async function encoderArguments(container: string, quality: number, pixelsPerSecond: number): Promise<string[]> {
  const level = (best: number, worst: number): string => String(Math.round(worst - (worst - best) * quality / 100));
  if (container === "yuv4mpegpipe") return [];
  if (container === "webm") return ["-c:v", "libvpx-vp9", "-crf", level(20, 63), "-b:v", "0", "-cpu-used", "4"];
  if (container === "mpeg") return ["-c:v", "mpeg2video", "-q:v", level(1, 20)];
  if (container === "avi") return ["-c:v", "mpeg4", "-q:v", level(1, 20)];
  const encoder = await h264Encoder(), rate = pixelsPerSecond * BEST_BITS * 2 ** ((quality - 100) / 20);
  if (encoder === "libx264") return ["-c:v", encoder, "-preset", "fast", "-crf", level(15, 51)];
  return ["-c:v", encoder, "-b:v", String(Math.round(Math.max(LEAST_RATE, rate)))];
}

/** Browsers play 4:2:0, whose sides are even, so an odd one gets its last row or column twice. */
function filtersFor({ width, height }: Frame, matrix: string): string {
  const right = width % 2, bottom = height % 2;
  const pad = `pad=${width + right}:${height + bottom},fillborders=right=${right}:bottom=${bottom}:mode=smear,`;
  const scale = `scale=out_color_matrix=${matrix}:out_range=tv:flags=bicubic+accurate_rnd,format=yuv420p`;
  return right || bottom ? pad + scale : scale;
}

async function argumentsFor(
  container: string,
  first: Frame,
  settings: WriteSettings,
  path?: string,
): Promise<string[]> {
  const { width, height, meta: { delay, colours } } = first, fps = settings.fps ?? (delay ? 1 / delay : DEFAULT_FPS);
  // These cannot state a matrix, and readers then go by the size.
  const isUntagged = container === "yuv4mpegpipe" || container === "avi";
  const matrix = isUntagged && !isHighDefinition({ width: width + width % 2, height: height + height % 2 })
    ? "smpte170m"
    : "bt709";
  const {
    [TAG_DEFINES.primaries]: primaries = PRIMARIES[`${colours?.primaries}`] ?? "bt709",
    [TAG_DEFINES.transfer]: transfer = "iec61966-2-1",
  } = settings.defines ?? {};
  if (!/^[\w-]+$/.test(primaries + transfer)) {
    throw new UsageError(`expected ffmpeg's names of primaries and a transfer, got ${primaries} and ${transfer}`);
  }
  // From version 7.1 on, ffmpeg takes the tags from the frames; earlier ones take them from the options.
  const tagging = `setparams=colorspace=${matrix}:color_primaries=${primaries}:color_trc=${transfer}:range=tv`;
  const layout = path ? "+faststart" : "frag_keyframe+empty_moov+default_base_moof";
  return [
    ffmpegPreamble("error"),
    ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", `${width}x${height}`, "-framerate", String(fps), "-i", "pipe:0"],
    ["-vf", `${filtersFor(first, matrix)},${tagging}`],
    await encoderArguments(container, settings.quality ?? DEFAULT_QUALITY, width * height * fps),
    ["-colorspace", matrix, "-color_primaries", primaries, "-color_trc", transfer, "-color_range", "tv"],
    container === "mp4" || container === "mov" ? ["-movflags", layout] : [],
    ["-fflags", "+bitexact", "-f", container, "-y", path ? `file:${path}` : "pipe:1"],
  ].flat();
}

/** Passes all that a pipe holds on to a sink. */
export async function pour(pipe: PipeReader, sink: ByteSink): Promise<void> {
  for (let chunk; (chunk = await pipe.takeSome(1 << 18)).length > 0;) await sink.write(chunk);
}

/** Writes frames as a video, in a container by ffmpeg's name for it. */
export async function writeVideo(
  container: string,
  frames: AsyncIterable<Frame>,
  sink: ByteSink,
  settings: WriteSettings,
  warn?: (message: string) => void,
): Promise<void> {
  // A finished file gets its index at the front, for which ffmpeg must seek in it.
  using file = sink.patch ? temporaryFile() : undefined;
  await using owned = new AsyncDisposableStack();
  let encoder: { child: Child; size: string; poured: Promise<void> } | undefined, position = 0;
  for await (const frame of frames) {
    const size = `${frame.width}x${frame.height}`;
    if (!encoder) {
      const args = await argumentsFor(container, frame, settings, file?.path);
      const child = owned.use(new Child("ffmpeg", args, { advice: FFMPEG_ADVICE, takesInput: true }));
      encoder = { child, size, poured: pour(child.output, sink) };
      // If the sink fails, ffmpeg would wait for ever to be read.
      encoder.poured.catch(() => child[Symbol.asyncDispose]());
    }
    if (size !== encoder.size) {
      throw new InputError(`expected every frame of a video to be ${encoder.size}, but frame ${position} is ${size}`);
    }
    if (position === 0 && !isOpaque(frame)) warn?.("a video is written without alpha; .webp and .apng keep it");
    if (!await encoder.child.write(bytesOf(convertFrame(frame, { channels: 3, type: "u8" }).data))) break;
    position++;
  }
  await encoder?.child.endInput();
  await encoder?.poured;
  await encoder?.child.succeeded(tidyFault);
  if (file) await pour(PipeReader.ofSource(fileSource(file.path)), sink);
}
