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
import { addSound, takesSound } from "./video_sound.ts";
import { Clock, frameHead, holdsUnevenTimes, keepingTimes, streamHead } from "./video_timed.ts";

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

/** The pixels with alpha that each container can hold: ProRes 4444's, or VP9's. */
const OVERLAY_PIXELS: Readonly<Record<string, string>> = {
  mov: "yuva444p10le",
  webm: "yuva420p",
  matroska: "yuva420p",
};

function pixelsFor(container: string, { meta }: Frame): string {
  if (!meta.isOverlay) return "yuv420p";
  if (Object.hasOwn(OVERLAY_PIXELS, container)) return OVERLAY_PIXELS[container];
  throw new UsageError(`a trail alone needs a format with alpha, such as .mov, .webm or .png, got ${container}`);
}

async function encoderArguments(container: string, first: Frame, quality: number, fps: number): Promise<string[]> {
  const { width, height, meta: { isOverlay } } = first;
  const level = (best: number, worst: number): string => String(Math.round(worst - (worst - best) * quality / 100));
  if (container === "yuv4mpegpipe") return [];
  if (isOverlay && container === "mov") {
    // A fixed quantiser spares the encoder its search for one in every slice.
    return ["-c:v", "prores_ks", "-profile:v", "4444", "-qscale:v", level(2, 26), "-vendor", "apl0"];
  }
  if (isOverlay || container === "webm") {
    return ["-c:v", "libvpx-vp9", "-crf", level(20, 63), "-b:v", "0", "-cpu-used", "4"];
  }
  if (container === "mpeg") return ["-c:v", "mpeg2video", "-q:v", level(1, 20)];
  if (container === "avi") return ["-c:v", "mpeg4", "-q:v", level(1, 20)];
  const encoder = await h264Encoder(), rate = width * height * fps * BEST_BITS * 2 ** ((quality - 100) / 20);
  if (encoder === "libx264") return ["-c:v", encoder, "-preset", "fast", "-crf", level(15, 51)];
  // At any rate, OpenH264 starts so coarsely that flat colours are off by several levels, unless its quantiser is fixed.
  const quantiser = encoder === "libopenh264" ? ["-qmin", level(13, 51), "-qmax", level(13, 51)] : [];
  return ["-c:v", encoder, "-b:v", String(Math.round(Math.max(LEAST_RATE, rate))), ...quantiser];
}

/** Browsers play 4:2:0, whose sides are even, so an odd one gets its last row or column twice. */
function filtersFor({ width, height }: Frame, matrix: string, pixels: string): string {
  const right = width % 2, bottom = height % 2;
  const pad = `pad=${width + right}:${height + bottom},fillborders=right=${right}:bottom=${bottom}:mode=smear,`;
  const scale = `scale=out_color_matrix=${matrix}:out_range=tv:flags=bicubic+accurate_rnd,format=${pixels}`;
  return right || bottom ? pad + scale : scale;
}

async function argumentsFor(
  container: string,
  first: Frame,
  settings: WriteSettings,
  { isUneven }: Clock,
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
  const raw = ["-pix_fmt", first.meta.isOverlay ? "rgba" : "rgb24", "-s", `${width}x${height}`, "-framerate", `${fps}`];
  return [
    ffmpegPreamble("error"),
    [...isUneven ? ["-f", "matroska"] : ["-f", "rawvideo", ...raw], "-i", "pipe:0"],
    ["-vf", `${filtersFor(first, matrix, pixelsFor(container, first))},${tagging}`],
    !isUneven ? [] : holdsUnevenTimes(container) ? await keepingTimes() : ["-r", String(Math.round(fps) || 1)],
    await encoderArguments(container, first, settings.quality ?? DEFAULT_QUALITY, fps),
    ["-colorspace", matrix, "-color_primaries", primaries, "-color_trc", transfer, "-color_range", "tv"],
    container === "mp4" || container === "mov" ? ["-movflags", layout] : [],
    ["-fflags", "+bitexact", "-f", container, "-y", path ? `file:${path}` : "pipe:1"],
  ].flat();
}

/** Passes all that a pipe holds on to a sink. */
export async function pour(pipe: PipeReader, sink: ByteSink): Promise<void> {
  for (let chunk; (chunk = await pipe.takeSome(1 << 18)).length > 0;) await sink.write(chunk);
}

/** An ffmpeg that is being given frames. */
interface Encoder {
  readonly child: Child;
  readonly size: string;
  readonly channels: 3 | 4;
  readonly clock: Clock;
  /** Where it writes, if not into the sink. */
  readonly path?: string;
  readonly poured: Promise<void>;
}

async function startEncoder(
  container: string,
  first: Frame,
  sink: ByteSink,
  settings: WriteSettings,
  owned: AsyncDisposableStack,
): Promise<Encoder> {
  const clock = new Clock(first, settings), channels = first.meta.isOverlay ? 4 : 3;
  // A finished file gets its index at the front, for which ffmpeg must seek in it. Sound is added once it is whole.
  const path = sink.patch || (clock.sound && takesSound(container)) ? owned.use(temporaryFile()).path : undefined;
  const args = await argumentsFor(container, first, settings, clock, path);
  const child = owned.use(new Child("ffmpeg", args, { advice: FFMPEG_ADVICE, takesInput: true }));
  const poured = pour(child.output, sink);
  // If the sink fails, ffmpeg would wait for ever to be read.
  poured.catch(() => child[Symbol.asyncDispose]());
  if (clock.isUneven) await child.write(streamHead(first, channels));
  return { child, size: `${first.width}x${first.height}`, channels, clock, path, poured };
}

/** Writes frames as a video, in a container by ffmpeg's name for it. */
export async function writeVideo(
  container: string,
  frames: AsyncIterable<Frame>,
  sink: ByteSink,
  settings: WriteSettings,
  warn?: (message: string) => void,
): Promise<void> {
  await using owned = new AsyncDisposableStack();
  let encoder: Encoder | undefined, position = 0;
  for await (const frame of frames) {
    const { child, size, channels, clock } = encoder ??= await startEncoder(container, frame, sink, settings, owned);
    const own = `${frame.width}x${frame.height}`;
    if (own !== size) {
      throw new InputError(`expected every frame of a video to be ${size}, but frame ${position} is ${own}`);
    }
    if (position === 0 && channels === 3 && !isOpaque(frame)) {
      warn?.("a video is written without alpha; .webp and .apng keep it");
    }
    const bytes = bytesOf(convertFrame(frame, { channels, type: "u8" }).data), seconds = clock.tick(frame, warn);
    if (clock.isUneven) await child.write(frameHead(seconds, bytes.length));
    if (!await child.write(bytes)) break;
    position++;
  }
  if (!encoder) return;
  const { child, poured, path, clock: { sound } } = encoder;
  await child.endInput();
  await poured;
  await child.succeeded(tidyFault);
  if (sound && container === "mpeg") warn?.("an MPEG video is written without sound; .mp4 keeps it");
  if (!path) return;
  const whole = sound && takesSound(container) ? owned.use(temporaryFile()).path : path;
  if (whole !== path) await addSound(container, path, sound!, whole);
  await pour(PipeReader.ofSource(fileSource(whole)), sink);
}
