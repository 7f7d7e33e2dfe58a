// Video through ffmpeg, which hands over bare samples on its stdout.
import { planarBytes, type VideoLayout } from "../../codecs/common/yuv.ts";
import { hasSignature, readUpTo } from "../../core/bytes.ts";
import { FormatError, LimitError, ToolError } from "../../core/errors.ts";
import { frameBytes, type Shape } from "../../core/frame.ts";
import { checkSize, type Limits } from "../../core/limits.ts";
import type { RgbSpace } from "../../core/metadata.ts";
import { fileSource } from "../files.ts";
import type { PipeReader } from "../pipe.ts";
import { Child } from "../process.ts";
import { endsWithinY4mFrame } from "./cut_off.ts";
import { FFMPEG_ADVICE, ffmpegPreamble, fileInput, OWN_CLOCK, pipedInput, tidyFault, VIDEO_ONLY } from "./ffmpeg.ts";
import {
  type Conversion,
  decoderChoice,
  type Framing,
  pictureFilters,
  sendsPlanes,
  temporalFilters,
} from "./video_filters.ts";
import { type LoggedFrame, SENT_LOGGER, STAMPING, type StreamTraits, VideoLog } from "./video_log.ts";
import { roundedTime } from "./video_packets.ts";

/** What to read of a video, and in whose name. */
export interface VideoRequest {
  /** Seconds from the start: frames from `from` on, and before `to`. */
  readonly from?: number;
  readonly to?: number;
  /** Whether times are the file's own also without `from`. Otherwise ffmpeg closes the jumps in a broadcast's clock. */
  readonly ownClock?: boolean;
  readonly framing?: Framing;
  readonly limits: Limits;
  readonly signal?: AbortSignal;
  warn(message: string): void;
}

/** What the frames of a video are like. */
export interface VideoFormat {
  readonly shape: Shape;
  /** Present if the samples come as three planes, not as in any frame. */
  readonly planar?: VideoLayout;
  /** Seconds a frame, at the video's mean rate. */
  readonly delay?: number;
  /** The colour space of the samples, unless that is sRGB. */
  readonly colours?: RgbSpace;
  /** When the video begins, in milliseconds since 1970. */
  readonly taken?: number;
}

/** A frame as ffmpeg has sent it. */
export interface VideoFrame extends VideoFormat {
  readonly bytes: Uint8Array<ArrayBuffer>;
  /** Seconds from the start of the video. */
  readonly time?: number;
  /** Seconds that the whole video lasts, by its header. */
  readonly duration?: number;
  /** Whether parts of it are ffmpeg's guess. */
  readonly damaged: boolean;
  /** The way that has worked. */
  readonly approach: Approach;
}

/** What is learnt from a start of ffmpeg, and put right by another. The first one bets on the commonest video. */
export interface Approach extends Conversion {
  /** ffmpeg before 5.1 spells an option differently. */
  readonly old?: boolean;
  /** Seconds before the first wanted frame to seek to. In a stream with no index, a seek lands between key frames. */
  readonly leadIn?: number;
}

/** Times are rounded to a container's clock, at worst to milliseconds, so one this close to a bound counts as on it. */
const SLACK = 5e-4;

/** A cut spoils the frame that it goes through, and that shows up to three B frames before the last. */
const FRAMES_AT_A_CUT = 4;

/** Bytes that hold the header of a YUV4MPEG stream. */
const HEAD = 256;

/** Whether a frame that shows at a time is among those that are asked for. One without a time is. */
export function isWithin(time: number, { from = 0, to = Infinity }: Pick<VideoRequest, "from" | "to">): boolean {
  return !(from > 0 && time < from - SLACK) && !(time >= to - SLACK);
}

/** The command line that decodes an input, filters it, and sends and logs each frame that is left. */
export function decoderArguments(
  input: readonly string[],
  filters: readonly string[],
  { limits }: VideoRequest,
  approach: Approach,
): string[] {
  return [
    ffmpegPreamble("info"),
    STAMPING,
    // ffmpeg counts a row's padding too, so its own check only stops what is far too large.
    ["-max_pixels", String(Math.min(2 * limits.pixels + (1 << 20), 2 ** 31 - 1))],
    decoderChoice(approach),
    input,
    ["-map", "0:V:0", "-vf", [...filters, SENT_LOGGER].join(), approach.old ? "-vsync" : "-fps_mode", "passthrough"],
    // With threads of its own, the "encoder" of bare samples would only hold frames back.
    ["-threads", "1", "-f", "rawvideo", "pipe:1"],
  ].flat();
}

function argumentsFor(input: readonly string[], request: VideoRequest, approach: Approach): string[] {
  const { from = 0, ownClock, framing } = request, start = from - SLACK, { leadIn = 0 } = approach;
  const seek = [
    ...start > 0 || ownClock ? OWN_CLOCK : [],
    ...start > leadIn ? ["-ss", (start - leadIn).toFixed(6)] : [],
  ];
  const trim = leadIn ? [`trim=start=${start.toFixed(6)}`] : [];
  const filters = [...trim, ...temporalFilters(approach), ...pictureFilters(approach, framing)];
  return decoderArguments([...seek, ...input], filters, request, approach);
}

/** The format of the frames that ffmpeg logs as having a shape. */
export function formatOf(
  shape: Shape,
  { planar, delay, colours, taken }: Pick<StreamTraits, "planar" | "delay" | "colours" | "taken">,
  approach: Approach,
  framing?: Framing,
): VideoFormat {
  const { width, height } = shape;
  return {
    shape,
    delay,
    colours,
    taken,
    planar: sendsPlanes(approach, framing) ? { ...planar!, width, height } : undefined,
  };
}

/** The bytes that ffmpeg sends for each frame. */
export function bytesOfFormat({ shape, planar }: VideoFormat): number {
  return planar ? planarBytes(planar) : frameBytes(shape);
}

/** Warns of a file that is cut off in a way that ffmpeg passes over. */
export function warnIfCutOff(path: string, request: VideoRequest): void {
  const file = fileSource(path);
  warnOfY4mEnd(readUpTo(file, 0, HEAD), file.size, request);
}

function warnOfY4mEnd(head: Uint8Array, length: number, { to, warn }: VideoRequest): void {
  if (to === undefined && endsWithinY4mFrame(head, length)) warn("the file is cut off; its whole frames are read");
}

/** Hands a pipe to ffmpeg, from its start again if ffmpeg has to be restarted. */
class Feeder {
  readonly #pipe: PipeReader;
  #kept: Promise<Uint8Array>[] | undefined = [];
  failure?: unknown;
  /** Bytes taken from the pipe. */
  length = 0;

  constructor(pipe: PipeReader) {
    this.#pipe = pipe;
  }

  #next(): Promise<Uint8Array> {
    const chunk = this.#pipe.takeSome(1 << 18);
    this.#kept?.push(chunk);
    chunk.then(({ length }) => this.length += length, () => {});
    return chunk;
  }

  async feed(child: Child): Promise<void> {
    const kept = this.#kept!;
    try {
      for (let i = 0, chunk; (chunk = await (kept[i++] ?? this.#next())).length > 0;) {
        if (!await child.write(chunk)) return;
      }
    } catch (error) {
      this.failure = error;
    }
    await child.endInput();
  }

  /** There will be no restart. */
  forget(): void {
    this.#kept = undefined;
  }
}

function betterApproach(approach: Approach, { traits, shape }: VideoLog, complaints: string): Approach | undefined {
  if (!approach.old && complaints.includes("'fps_mode'")) return { ...approach, old: true };
  if (!approach.converts && (traits ? !traits.planar : shape)) {
    return { ...approach, converts: traits ?? { interlaced: false }, assumedMatrix: traits?.assumedMatrix };
  }
  const decoderFailed = decoderChoice(approach).length > 0 && !shape && complaints;
  return decoderFailed ? { ...approach, lacksAlphaDecoder: true } : undefined;
}

/** Seeks further back if the first frame came late, or not at all. */
function earlierSeek(approach: Approach, { traits }: VideoLog, from: number, first = Infinity): Approach | undefined {
  const { leadIn = 0 } = approach, late = traits && first > from + 1.5 * (traits.delay ?? 0.04);
  return late && leadIn < from ? { ...approach, leadIn: leadIn * 10 || 3 } : undefined;
}

async function* framesOf(
  child: Child,
  log: VideoLog,
  first: LoggedFrame,
  request: VideoRequest,
  approach: Approach,
): AsyncGenerator<VideoFrame> {
  const { to = Infinity, limits, framing } = request, { duration } = log;
  const format = formatOf(log.shape!, log.traits ?? {}, approach, framing), size = bytesOfFormat(format);
  checkSize(format.shape.width, format.shape.height, limits);
  // From a damaged frame on, a few wait here until it is clear whether the file just ends there.
  const held: VideoFrame[] = [];
  for (let shown: LoggedFrame | undefined = first; shown; shown = await log.nextFrame()) {
    const time = roundedTime(shown.time), { damaged } = shown;
    if (time >= to - SLACK) return yield* held;
    const bytes = await child.output.take(size);
    if (bytes.length < size) break;
    held.push({ ...format, bytes, damaged, approach, duration, time: Number.isNaN(time) ? undefined : time });
    while (held.length > (held[0]?.damaged ? FRAMES_AT_A_CUT : 0)) yield held.shift()!;
  }
  await child.succeeded(tidyFault);
  const sound = held.filter(({ damaged }) => !damaged), lost = held.length - sound.length;
  if (lost > 0) request.warn(`its end is cut off or damaged; ${lost} ${lost > 1 ? "frames are" : "frame is"} left out`);
  yield* sound;
}

/** The frames of a video file or pipe as a player shows them, each once. Leaving the loop ends ffmpeg. */
export async function* readVideo(
  source: string | PipeReader,
  request: VideoRequest,
  approach: Approach = {},
): AsyncGenerator<VideoFrame> {
  const feeder = typeof source === "string" ? undefined : new Feeder(source);
  const input = typeof source === "string"
    ? fileInput(source)
    : [...VIDEO_ONLY, ...pipedInput(hasSignature(await source.peek(8), "ftyp", 4))];
  const head = typeof source === "string" ? undefined : (await source.peek(HEAD)).slice(0, HEAD);
  const { from = 0 } = request;
  for (;;) {
    const log = new VideoLog(from > 0);
    const options = { advice: FFMPEG_ADVICE, takesInput: !!feeder, signal: request.signal, onLine: log.onLine };
    await using child = new Child("ffmpeg", argumentsFor(input, request, approach), options);
    child.ended.then(() => log.end());
    feeder?.feed(child);
    const first = await log.nextFrame();
    const better = betterApproach(approach, log, child.complaints.join()) ??
      earlierSeek(approach, log, from, first?.time);
    if (better) {
      approach = better;
      continue;
    }
    feeder?.forget();
    if (first !== undefined) {
      if (approach.lacksAlphaDecoder) request.warn("its alpha is left out, since this ffmpeg lacks libvpx");
      try {
        yield* framesOf(child, log, first, request, { ...approach, assumedMatrix: log.traits?.assumedMatrix });
      } finally {
        // Also for a reader that wants only the first frames.
        if (log.damage) request.warn(`the video is damaged: ${tidyFault(log.damage)}`);
      }
    }
    if (feeder?.failure) throw feeder.failure;
    if (first === undefined) await refuse(child);
    else if (typeof source === "string") warnIfCutOff(source, request);
    else warnOfY4mEnd(head!, feeder!.length, request);
    return;
  }
}

/** Explains why no frame came, unless nothing is wrong. */
async function refuse(child: Child): Promise<void> {
  if (child.complaints.some((line) => line.includes("matches no streams"))) {
    throw new FormatError("it holds no video stream");
  }
  if (child.complaints.some((line) => line.includes("max pixel count"))) {
    throw new LimitError("its frames are over the limit of pixels; raise it with --max-pixels");
  }
  await child.succeeded(tidyFault);
  if (child.complaints.length > 0) throw new ToolError(`ffmpeg failed: ${tidyFault(child.complaints[0])}`);
}
