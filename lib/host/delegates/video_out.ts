import type { ByteSink, WriteSettings } from "../../core/codec.ts";
import { InputError } from "../../core/errors.ts";
import { bytesOf, type Frame } from "../../core/frame.ts";
import { convertFrame } from "../../core/pixel_format.ts";
import { fileSource } from "../files.ts";
import { PipeReader } from "../pipe.ts";
import { Child } from "../process.ts";
import { temporaryFile } from "../temporary.ts";
import { FFMPEG_ADVICE, ffmpegPreamble, tidyFault } from "./ffmpeg.ts";

const DEFAULT_FPS = 25, DEFAULT_QUALITY = 92;

/** The defines that state a video's colours by ffmpeg's names, where they are not sRGB's. */
export const TAG_DEFINES = { primaries: "video:primaries", transfer: "video:transfer" } as const;

function encoderArguments(container: string, quality: number): string[] {
  const level = (best: number, worst: number): string => String(Math.round(worst - (worst - best) * quality / 100));
  if (container === "yuv4mpegpipe") return [];
  if (container === "webm") return ["-c:v", "libvpx-vp9", "-crf", level(20, 63), "-b:v", "0", "-cpu-used", "4"];
  if (container === "mpeg") return ["-c:v", "mpeg2video", "-q:v", level(1, 20)];
  if (container === "avi") return ["-c:v", "mpeg4", "-q:v", level(1, 20)];
  return ["-c:v", "libx264", "-preset", "fast", "-crf", level(15, 51)];
}

/** Browsers play 4:2:0, whose sides are even, so an odd one gets its last row or column twice. */
function filtersFor({ width, height }: Frame, matrix: string): string {
  const right = width % 2, bottom = height % 2;
  const pad = `pad=${width + right}:${height + bottom},fillborders=right=${right}:bottom=${bottom}:mode=smear,`;
  const scale = `scale=out_color_matrix=${matrix}:out_range=tv:flags=bicubic+accurate_rnd,format=yuv420p`;
  return right || bottom ? pad + scale : scale;
}

function argumentsFor(container: string, first: Frame, settings: WriteSettings, path?: string): string[] {
  const fps = settings.fps ?? (first.meta.delay ? 1 / first.meta.delay : DEFAULT_FPS);
  // These cannot state a matrix, and readers then take the older one.
  const matrix = container === "yuv4mpegpipe" || container === "avi" ? "smpte170m" : "bt709";
  const { [TAG_DEFINES.primaries]: primaries = "bt709", [TAG_DEFINES.transfer]: transfer = "iec61966-2-1" } =
    settings.defines ?? {};
  const layout = path ? "+faststart" : "frag_keyframe+empty_moov+default_base_moof";
  return [
    ffmpegPreamble("error"),
    ["-f", "rawvideo", "-pix_fmt", "rgb24", "-s", `${first.width}x${first.height}`, "-framerate", String(fps)],
    [
      "-i",
      "pipe:0",
      "-vf",
      filtersFor(first, matrix),
      ...encoderArguments(container, settings.quality ?? DEFAULT_QUALITY),
    ],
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
): Promise<void> {
  // A finished file gets its index at the front, for which ffmpeg must seek in it.
  using file = sink.patch ? temporaryFile() : undefined;
  await using owned = new AsyncDisposableStack();
  let encoder: { child: Child; size: string; poured: Promise<void> } | undefined, position = 0;
  for await (const frame of frames) {
    const size = `${frame.width}x${frame.height}`;
    if (!encoder) {
      const args = argumentsFor(container, frame, settings, file?.path);
      const child = owned.use(new Child("ffmpeg", args, { advice: FFMPEG_ADVICE, takesInput: true }));
      encoder = { child, size, poured: pour(child.output, sink) };
      // If the sink fails, ffmpeg would wait for ever to be read.
      encoder.poured.catch(() => child[Symbol.asyncDispose]());
    }
    if (size !== encoder.size) {
      throw new InputError(`expected every frame of a video to be ${encoder.size}, but frame ${position} is ${size}`);
    }
    if (!await encoder.child.write(bytesOf(convertFrame(frame, { channels: 3, type: "u8" }).data))) break;
    position++;
  }
  await encoder?.child.endInput();
  await encoder?.poured;
  await encoder?.child.succeeded(tidyFault);
  if (file) await pour(PipeReader.ofSource(fileSource(file.path)), sink);
}
